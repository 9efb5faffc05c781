"""What is done with one file, and the record that comes of it."""

import dataclasses
import functools
import json
import os
import time
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping, Set
from pathlib import Path
from typing import Any, NamedTuple

from .._reports import verify
from .._strings import strings

STATUSES = ("ok", "error", "timeout", "memory", "crashed")


class Record(NamedTuple):
    """One line of the output."""

    status: str
    line: bytes


class Job(NamedTuple):
    """A function of a file, and the name that its records have."""

    name: str
    function: Callable[[Path], Any]

    @staticmethod
    def of(job: str | Callable[[Path], Any]) -> "Job":
        if job == "strings" or job is strings:
            return Job("strings", _strings)
        if job == "verify":
            return Job("verify", verify)
        if isinstance(job, str):
            raise ValueError(f"the job must be 'strings', 'verify' or a function, not {job!r}")
        if not callable(job):
            raise TypeError(f"the job must be a str or a function, not {type(job).__name__}")
        named = job
        while isinstance(named, functools.partial):
            named = named.func
        return Job(getattr(named, "__name__", type(named).__name__), job)

    def record(self, file: str, status: str, seconds: float, **outcome: Any) -> Record:
        """The record of a file, with its `result` or its `error`."""
        members = {"file": file, "job": self.name, "status": status, "seconds": round(seconds, 3)}
        line = json.dumps(members | outcome, default=_as_json, allow_nan=False)
        return Record(status, line.encode() + b"\n")

    def run(self, file: str, contents: str) -> Record:
        """Does the job in this process. `contents` is the path at which the file can be read."""
        start = time.monotonic()
        with warnings.catch_warnings(record=True) as caught:
            # Each file has a process of its own, so each would print the same warnings again.
            warnings.simplefilter("default", RuntimeWarning)
            try:
                result = self.function(Path(contents))
                if isinstance(result, Iterator):
                    result = list(result)
                outcome = {"result": result}
                if caught:
                    outcome["warnings"] = [str(warning.message) for warning in caught]
                return self.record(file, "ok", time.monotonic() - start, **outcome)
            except BaseException as error:
                cause = traceback.format_exception_only(error)
                return self.record(
                    file, _status(error), time.monotonic() - start, error="".join(cause).rstrip()
                )


def _status(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "memory"
    if isinstance(error, TimeoutError):
        return "timeout"
    return "error"


def _strings(path: Path) -> list[dict[str, Any]]:
    """The objects that `dexlift strings --json` prints."""
    found = []
    for finding in strings(path, unresolved=True):
        members = dataclasses.asdict(finding)
        found.append({key: value for key, value in members.items() if value is not None})
    return found


def _as_json(value: Any) -> Any:
    """The form in JSON of a value that has no form of its own there."""
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, bytes | bytearray):
        return value.hex()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Set):
        return sorted(value, key=repr)
    if isinstance(value, Iterator):
        return list(value)
    if hasattr(type(value), "tolist"):
        return value.tolist()
    raise TypeError(f"the job's result holds a {type(value).__name__}, which JSON cannot")
