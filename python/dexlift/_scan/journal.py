"""A scan's output, which is also all that it needs in order to resume.

A file counts as done once its whole line is there. A run that is killed leaves at most the start of
one more, which the next run cuts off.
"""

import codecs
import errno
import fcntl
import json
import os
import stat
import sys
from collections.abc import Iterator
from typing import Any

from .._settings import StrPath
from .jobs import STATUSES

_START_OF_RECORD = b'{"file": '


class Journal:
    """The lines of a scan, in a file or on `sys.stdout`."""

    def __init__(self, path: StrPath | None) -> None:
        self._descriptor: int | None = None
        self._is_regular = False
        if path is None:
            return
        self._name = os.fsdecode(path)
        self._is_regular = not os.path.exists(path) or stat.S_ISREG(os.stat(path).st_mode)
        access = os.O_RDWR if self._is_regular else os.O_WRONLY
        self._descriptor = os.open(path, access | os.O_CREAT | os.O_APPEND, 0o666)
        if self._is_regular:
            self._lock(self._descriptor)

    def _lock(self, descriptor: int) -> None:
        # Unlike that of `flock`, this lock is not inherited by the processes of the files.
        try:
            fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            # Some network file systems have no locks, and the scan goes on without one.
            if error.errno in (errno.EACCES, errno.EAGAIN):
                self.close()
                message = "another scan is writing to this file"
                raise BlockingIOError(errno.EAGAIN, message, self._name) from None

    def resume(self, job: str) -> Iterator[tuple[str, str]]:
        """The file and the status of each earlier record. It leaves the output ready to add to."""
        if self._descriptor is None or not self._is_regular:
            return
        length = 0
        ends_in_newline = True
        with open(self._descriptor, "rb", closefd=False) as lines:
            for number, line in enumerate(lines, 1):
                text = line.removeprefix(codecs.BOM_UTF8).strip()
                record = _parse(text)
                if record is None and _is_torn(line):
                    os.ftruncate(self._descriptor, length)
                    break
                if record is not None:
                    self._check_job(number, record["job"], job)
                    yield record["file"], record["status"]
                elif text:
                    raise ValueError(self._not_a_record(number, line))
                length += len(line)
                ends_in_newline = line.endswith(b"\n")
        if not ends_in_newline:
            self.append(b"\n")

    def _check_job(self, number: int, found: str, job: str) -> None:
        if found != job:
            raise ValueError(
                f"{self._name}: line {number} is of the job {found!r}, not {job!r}; "
                "name another output"
            )

    def _not_a_record(self, number: int, line: bytes) -> str:
        if b"\0" in line[:4]:
            return f"{self._name} is not in UTF-8; save it as that, or name another output"
        return (
            f"{self._name}: line {number} is not a record of a scan; "
            "mend or remove it, or name another output"
        )

    def append(self, line: bytes) -> None:
        """Adds a line, which has reached the system when this returns."""
        if self._descriptor is None:
            sys.stdout.write(line.decode())
            sys.stdout.flush()
            return
        rest = memoryview(line)
        while rest:
            rest = rest[os.write(self._descriptor, rest) :]

    def close(self) -> None:
        if self._descriptor is not None:
            os.close(self._descriptor)
            self._descriptor = None


def _decode(text: bytes) -> Any:
    try:
        return json.loads(text.decode())
    except ValueError:
        return None


def _parse(text: bytes) -> dict[str, str] | None:
    record = _decode(text)
    if not isinstance(record, dict) or record.get("status") not in STATUSES:
        return None
    has_names = isinstance(record.get("file"), str) and isinstance(record.get("job"), str)
    return record if has_names else None


def _is_torn(line: bytes) -> bool:
    """Whether this is the start of a record. A loss of power may leave zeros after it."""
    if b"\n" in line or b"\r" in line or _decode(line) is not None:
        return False
    written = line.rstrip(b"\0")
    return written.startswith(_START_OF_RECORD) or _START_OF_RECORD.startswith(written)
