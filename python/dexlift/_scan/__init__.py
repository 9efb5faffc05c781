"""Running one job over many files.

| Module | Its job |
|---|---|
| `worklist` | Finds the files, and keeps on the disk which are still to do |
| `journal` | The output, from which a run resumes |
| `jobs` | What is done with a file, and the record that comes of it |
| `isolation` | A process for each file, and its limits |
| `cluster` | The same on the nodes of a Ray cluster |
| `progress`, `command` | The bar, and `dexlift scan` |
"""

import contextlib
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, Literal

from .._settings import StrPath, one_or_more, seconds, size
from . import isolation
from .isolation import Limits
from .jobs import STATUSES, Job
from .journal import Journal
from .progress import Progress
from .worklist import Worklist

DEFAULT_TIMEOUT = 600
DEFAULT_MEMORY = "4g"


def scan(
    paths: StrPath | Iterable[StrPath],
    job: Literal["strings", "verify"] | Callable[[Path], Any] = "strings",
    output: StrPath | None = None,
    *,
    workers: int | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
    memory: int | str | None = DEFAULT_MEMORY,
    ray: str | None = None,
    progress: bool | None = None,
) -> dict[str, int]:
    """Runs a job on many files, each in a process of its own, and writes a JSON line for each.

    A line has the `file`, the `job`, the `seconds` taken and a `status`. With "ok" it has the
    job's `result`. With "error", "timeout", "memory" or "crashed" it has the cause as `error`.

    Args:
        paths: Files, and folders to search for APKs, bundles, DEX files and JARs.
        job: "strings", "verify", or a function that takes a `Path` and returns what JSON can hold.
        output: The file to add the lines to. The files that it already has are skipped, so a run
            that was killed resumes. The default is `sys.stdout`.
        workers: How many files are in progress at once. The default is the number of cores.
        timeout: The seconds that each file may take; None for no limit.
        memory: The bytes, or a size such as "512m", that each file may take; None for no limit.
        ray: The address of a Ray cluster to run on, which needs `dexlift[ray]`.
        progress: Whether to draw a bar on `sys.stderr`. The default is to, on a terminal.

    Returns:
        How many of the files have each status, those of earlier runs included; and how many were
        `resumed`, which is to say skipped for that reason.

    Raises:
        OSError: One of `paths` is missing, or the output cannot be written or is in use.
        ValueError: The output holds something else than this job's records.
        ConnectionError: The cluster cannot be reached.
        RuntimeError: The cluster cannot run the job.
    """
    task = Job.of(job)
    limits = Limits(seconds("timeout", timeout), size("memory", memory))
    if workers is not None and (not isinstance(workers, int) or workers < 1):
        raise ValueError(f"workers must be a whole number above 0, not {workers!r}")

    with contextlib.ExitStack() as stack:
        worklist = stack.enter_context(contextlib.closing(Worklist()))
        for path in one_or_more(paths):
            worklist.add(path)
        journal = stack.enter_context(contextlib.closing(Journal(output)))
        totals = dict.fromkeys(STATUSES, 0)
        for file, status in journal.resume(task.name):
            if worklist.strike(file):
                totals[status] += 1
        resumed = sum(totals.values())

        if ray is None:
            count = workers or len(os.sched_getaffinity(0))
            records = isolation.run_all(task, worklist, limits, count)
        else:
            from . import cluster

            records = cluster.run_all(task, worklist, limits, workers, ray)
        stack.enter_context(contextlib.closing(records))
        bar = Progress(progress, totals, len(worklist) + resumed)
        stack.enter_context(contextlib.closing(bar))
        for record in records:
            if record is not None:
                if output is None:
                    bar.erase()
                journal.append(record.line)
                totals[record.status] += 1
            bar.draw()
    return {**totals, "resumed": resumed}
