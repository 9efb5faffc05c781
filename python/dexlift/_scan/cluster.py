"""A scan on a Ray cluster: one task for each file, which forks a process as a local scan does."""

import contextlib
import logging
import os
import socket
import tempfile
import time
import urllib.parse
from collections.abc import Generator, Iterable, Iterator
from typing import Any, NamedTuple

from . import isolation
from .isolation import Limits
from .jobs import Job, Record

try:
    import ray
except ImportError as missing:
    raise ImportError("a scan on a cluster needs Ray: pip install 'dexlift[ray]'") from missing

# Ray's errors for a task whose worker or node has gone. Any other would befall every file.
_LOSSES = (
    ray.exceptions.LocalRayletDiedError,
    ray.exceptions.NodeDiedError,
    ray.exceptions.ObjectLostError,
    ray.exceptions.OutOfMemoryError,
    ray.exceptions.WorkerCrashedError,
)
# Each core has a task waiting while it runs another.
_TASKS_PER_CORE = 2
_TICK_SECONDS = 0.2
_RESIZE_SECONDS = 10
_CONNECT_SECONDS = 20


class _Submitted(NamedTuple):
    file: str
    time: float


def _size_of(file: str) -> int | None:
    try:
        return os.stat(file).st_size if os.path.isfile(file) else None
    except OSError:
        return None


def _task(
    job: Job, limits: Limits, file: str, size: int | None, contents: bytes | None
) -> Record | None:
    """Runs on a node. None asks for the file's contents, since the node does not have it."""
    if contents is not None:
        with tempfile.TemporaryDirectory(prefix="dexlift-") as folder:
            copy = os.path.join(folder, os.path.basename(file))
            with open(copy, "wb") as written:
                written.write(contents)
            return isolation.run_one(job, file, copy, limits)
    if size is not None and _size_of(file) != size:
        return None
    return isolation.run_one(job, file, file, limits)


def _check_reachable(address: str) -> None:
    """Ray itself would go on trying a wrong address for many minutes."""
    parts = urllib.parse.urlsplit(address if "://" in address else f"//{address}")
    if parts.hostname is None or parts.port is None:
        return
    # Ray takes these for this machine's outward address, and may listen only there.
    hosts = [parts.hostname]
    if parts.hostname in ("localhost", "127.0.0.1", "::1"):
        hosts.append(ray.util.get_node_ip_address())
    for host in hosts:
        try:
            socket.create_connection((host, parts.port), _CONNECT_SECONDS).close()
            return
        except OSError as error:
            cause = error
    raise ConnectionError(f"no Ray cluster answers at {address}: {cause}")


@contextlib.contextmanager
def _connection(address: str) -> Iterator[None]:
    """Joins a cluster, unless the program has done so itself."""
    # Ray would take these as a request to start one.
    if not isinstance(address, str) or address.strip() in ("", "local"):
        raise ValueError(f"ray must be the address of a running cluster, not {address!r}")
    if ray.is_initialized():
        yield
        return
    _check_reachable(address)
    # Ray would print what the workers print on standard output, where the records may be going.
    ray.init(address=address, log_to_driver=False, logging_level=logging.ERROR)
    try:
        yield
    finally:
        ray.shutdown()


class _Tasks:
    """The tasks that have been submitted and have not been heard of."""

    def __init__(self, job: Job, limits: Limits) -> None:
        self._job = job
        self._limits = limits
        try:
            self._shared_job = ray.put(job)
        except TypeError as error:
            raise TypeError(f"the job cannot be sent to the cluster: {error}") from None
        # A second try would do a file twice, and a file that kills workers would kill several.
        self._remote: Any = ray.remote(num_cpus=1, max_retries=0)(_task)
        self.pending: dict[Any, _Submitted] = {}

    def submit(self, file: str, contents: bytes | None = None) -> None:
        task = self._remote.remote(self._shared_job, self._limits, file, _size_of(file), contents)
        self.pending[task] = _Submitted(file, time.monotonic())

    def next_record(self) -> Record | None:
        """Waits a short while for a task to finish."""
        finished, _ = ray.wait(list(self.pending), timeout=_TICK_SECONDS)
        if not finished:
            return None
        file, submitted = self.pending.pop(finished[0])
        seconds = time.monotonic() - submitted
        try:
            record: Record | None = ray.get(finished[0])
        except _LOSSES as loss:
            status = "memory" if isinstance(loss, ray.exceptions.OutOfMemoryError) else "crashed"
            cause = f"the Ray worker was lost: {type(loss).__name__}: {loss}"
            return self._job.record(file, status, seconds, error=cause)
        except ray.exceptions.RayError as error:
            advice = "each node needs dexlift, and whatever the job imports"
            raise RuntimeError(f"the cluster cannot run the job ({advice}): {error}") from error
        return record or self._send_contents(file, seconds)

    def _send_contents(self, file: str, seconds: float) -> Record | None:
        try:
            with open(file, "rb") as source:
                contents = source.read()
        except OSError as error:
            return self._job.record(
                file, "error", seconds, error=f"{type(error).__name__}: {error}"
            )
        self.submit(file, contents)
        return None


def _window() -> int:
    cores = ray.cluster_resources().get("CPU", 0)
    return max(1, int(cores)) * _TASKS_PER_CORE


def run_all(
    job: Job, files: Iterable[str], limits: Limits, workers: int | None, address: str
) -> Generator[Record | None, None, None]:
    """As `isolation.run_all`. Only a few tasks for each core exist at a time."""
    with _connection(address):
        tasks = _Tasks(job, limits)
        waiting = iter(files)
        window = 0
        next_resize = 0.0
        try:
            while True:
                # A cluster may grow or shrink.
                if time.monotonic() >= next_resize:
                    window = workers or _window()
                    next_resize = time.monotonic() + _RESIZE_SECONDS
                while len(tasks.pending) < window and (file := next(waiting, None)) is not None:
                    tasks.submit(file)
                if not tasks.pending:
                    return
                yield tasks.next_record()
        finally:
            for task in tasks.pending:
                ray.cancel(task, force=True)
