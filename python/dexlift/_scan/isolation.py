"""A process for each file, with limits of time and memory.

The process is forked, so the job may be any function, and starting one takes milliseconds. It leads
a session of its own, so that what it starts is killed with it, and it dies with its parent.
"""

import contextlib
import os
import select
import signal
import sys
import time
from collections.abc import Generator, Iterable
from typing import NamedTuple, NoReturn

from .. import _native
from .jobs import Job, Record

# How often the limits are checked, in milliseconds.
_TICK = 20
_PAGE = os.sysconf("SC_PAGE_SIZE")


class Limits(NamedTuple):
    """What each file may take. None is no limit."""

    seconds: float | None
    memory: int | None


class FileProcess:
    """The process that does the job on one file. It sends a status, a space and a line."""

    def __init__(self, job: Job, file: str, contents: str, limits: Limits) -> None:
        self._job = job
        self._file = file
        self._limits = limits
        self._received = bytearray()
        self._start = time.monotonic()
        self._inherited_memory = _memory_of(os.getpid())
        self._is_reaped = False
        self.has_closed_pipe = False

        # The child would write again whatever is waiting in these.
        _flush_standard_streams()
        parent = os.getpid()
        self.pipe, write_end = os.pipe()
        try:
            self._pid = os.fork()
            if self._pid == 0:
                _be_child(parent, write_end, job, file, contents)
        except OSError:
            os.close(self.pipe)
            raise
        finally:
            os.close(write_end)
        os.set_blocking(self.pipe, False)

    def check(self) -> Record | None:
        """The file's record, once the process has ended or has passed a limit."""
        # This comes first, so that all which a process sent before it ended is read.
        ending = self._ending()
        self._receive()
        seconds = time.monotonic() - self._start
        if self._received.endswith(b"\n"):
            status, _, line = bytes(self._received).partition(b" ")
            return Record(status.decode(), line)
        if ending is not None:
            return self._job.record(self._file, "crashed", seconds, error=ending)
        if self._limits.seconds is not None and seconds > self._limits.seconds:
            cause = f"passed the limit of {self._limits.seconds:g} seconds"
            return self._job.record(self._file, "timeout", seconds, error=cause)
        memory = _memory_of(self._pid) - self._inherited_memory
        if self._limits.memory is not None and memory > self._limits.memory:
            cause = f"passed the limit of {self._limits.memory} bytes of memory"
            return self._job.record(self._file, "memory", seconds, error=cause)
        return None

    def _receive(self) -> None:
        with contextlib.suppress(BlockingIOError):
            while chunk := os.read(self.pipe, 1 << 16):
                self._received += chunk
            self.has_closed_pipe = True

    def _ending(self) -> str | None:
        """How the process ended, if it has. It is not reaped, so its number is not reused."""
        try:
            ended = os.waitid(os.P_PID, self._pid, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        except ChildProcessError:
            # The host ignores SIGCHLD, or reaps all its children itself.
            self._is_reaped = True
            return "the process ended without a result"
        if ended is None:
            return None
        if ended.si_code == os.CLD_EXITED:
            return f"the process exited with status {ended.si_status}"
        return f"the process was killed by {_signal_name(ended.si_status)}"

    def close(self) -> None:
        """Kills the process, and whatever it has started."""
        os.close(self.pipe)
        if not self._is_reaped:
            # It may not yet have a group of its own.
            with contextlib.suppress(ProcessLookupError):
                os.kill(self._pid, signal.SIGKILL)
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._pid, signal.SIGKILL)
        with contextlib.suppress(ChildProcessError):
            os.waitpid(self._pid, 0)


def _be_child(parent: int, pipe: int, job: Job, file: str, contents: str) -> NoReturn:
    """Does the job. It never returns into the code that it shares with its parent."""
    try:
        _native.die_with_parent()
        if os.getppid() != parent:
            os._exit(1)
        os.setsid()
        # The parent's handlers, such as Ray's, would act as though they were in the parent.
        signal.set_wakeup_fd(-1)
        for number in (signal.SIGTERM, signal.SIGABRT, signal.SIGSEGV, signal.SIGBUS):
            signal.signal(number, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        # The records may be going to standard output.
        with contextlib.suppress(OSError):
            os.dup2(2, 1)
        sys.stdout = sys.stderr

        record = job.run(file, contents)
        _flush_standard_streams()
        with open(pipe, "wb") as channel:
            channel.write(record.status.encode() + b" " + record.line)
        os._exit(0)
    finally:
        os._exit(1)


def _flush_standard_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(AttributeError, OSError, ValueError):
            stream.flush()


def _signal_name(number: int) -> str:
    try:
        return signal.Signals(number).name
    except ValueError:
        return f"signal {number}"


def _memory_of(pid: int) -> int:
    """The bytes that a process has in memory, less the files that it has mapped."""
    try:
        with open(f"/proc/{pid}/statm", "rb", buffering=0) as file:
            _, resident, shared, *_ = file.read().split()
    except (FileNotFoundError, ProcessLookupError):
        return 0
    return (int(resident) - int(shared)) * _PAGE


def _wait_for_any(processes: list[FileProcess]) -> None:
    """Waits until a process has sent something, or for one tick."""
    poll = select.poll()
    for process in processes:
        if not process.has_closed_pipe:
            poll.register(process.pipe, select.POLLIN)
    poll.poll(_TICK)


def run_one(job: Job, file: str, contents: str, limits: Limits) -> Record:
    """The record of one file, which can be read at the path `contents`."""
    with contextlib.closing(FileProcess(job, file, contents, limits)) as process:
        while (record := process.check()) is None:
            _wait_for_any([process])
        return record


def run_all(
    job: Job, files: Iterable[str], limits: Limits, workers: int
) -> Generator[Record | None, None, None]:
    """The records of the files as they finish, and None now and then while none does."""
    waiting = iter(files)
    running: list[FileProcess] = []
    try:
        while True:
            while len(running) < workers and (file := next(waiting, None)) is not None:
                running.append(FileProcess(job, file, file, limits))
            if not running:
                return
            _wait_for_any(running)
            for process in list(running):
                record = process.check()
                if record is not None:
                    running.remove(process)
                    process.close()
                    yield record
            yield None
    finally:
        for process in running:
            process.close()
