"""`verify`, `diff` and `bench`. Each returns the object that its command prints with `--json`."""

import contextlib
import io
import json
import os
import signal
import subprocess
from collections.abc import Iterable
from typing import Any, Unpack

from . import _native
from ._command import launcher
from ._errors import warn
from ._settings import Engine, File, Options, Settings, StrPath, one_or_more, readable, seconds
from ._vm import Vm

_USUAL_ENGINES: list[Engine] = ["interp", "tiered", "jit"]
_STATUS_OF_TIMEOUT = 124
_STATUS_OF_WRONG_CALL = 2


def verify(
    file: StrPath, /, *more_files: StrPath, missing: bool = False, jdk: StrPath | bool | None = None
) -> dict[str, Any]:
    """Verifies every class, and runs none.

    Args:
        file: A path. With any more, they make one class path.
        missing: Also list what the code uses and nothing supplies.
        jdk: As for `Vm`.

    Returns:
        The numbers of `classes`, `methods` and `unloadable` classes; the `rejected` classes, each
        with its `class` and the `reason`; and, if asked for, the `missing` `classes`, `methods`,
        `fields` and `natives`.

    Raises:
        OSError: A file is missing or cannot be read.
        ValueError: A file is damaged, or none holds code.
    """
    settings = Settings({"engine": "interp", "jdk": jdk})
    paths = [readable(each) for each in (file, *more_files)]
    report: dict[str, Any] = json.loads(_native.verify(settings, paths, missing))
    return report


def bench(
    file: File,
    method: str,
    /,
    *args: Any,
    time: float = 0.5,
    caller: str | None = None,
    **options: Unpack[Options],
) -> dict[str, Any]:
    """Times a method under each engine, or under the one `engine` that is named.

    Args:
        file: A path, or the bytes of a file.
        method: As for `Vm.call`.
        *args: As for `Vm.call`. Each engine has a VM of its own, so give an argument that must be
            a `JavaObject` as a function that takes the VM and makes it: `dexlift.Vm.context`, say.
        time: The seconds for which each engine warms up, and then is measured.
        caller: As for `Vm.call`.
        **options: As for `Vm`. What the code prints is dropped, unless `stdout` is given.

    Returns:
        The first call's `result`, as JSON has it, and for each of the `engines` its `engine`,
        `first_call_ns`, `warm_up_ns`, `median_ns`, `min_ns`, `max_ns`, `spread_percent`, `calls`
        and `speed_up` over the first.
    """
    seconds("time", time)
    engines = [options["engine"]] if "engine" in options else _USUAL_ENGINES
    results = []
    rows: list[dict[str, Any]] = []
    with open(os.devnull, "wb") as nowhere:
        for engine in engines:
            own: Options = {"stdin": io.BytesIO(), "stdout": nowhere, **options, "engine": engine}
            with Vm(file, **own) as vm:
                values = [arg(vm) if callable(arg) else arg for arg in args]
                result, figures = vm._machine.time(method, values, caller, time)
            results.append(result)
            rows.append({"engine": engine, **figures})
    for row in rows:
        row["speed_up"] = rows[0]["median_ns"] / row["median_ns"]
    if len(set(results)) > 1:
        warn("the first results under the engines differ; is the method deterministic?")
    return {"result": json.loads(results[0]), "engines": rows}


def diff(
    file: StrPath,
    /,
    *more_files: StrPath,
    main: str | None = None,
    args: Iterable[str] = (),
    stdin: bytes | str = b"",
    against: str | None = None,
    methods: str | bool = False,
    timeout: float | None = None,
    flags: Iterable[str] = (),
) -> dict[str, Any]:
    """Compares the engines on a program or on single methods, each in processes of its own.

    Args:
        file: A path. With any more, they make one class path.
        main: The class to run; needed only if several have a `main`.
        args: The program's arguments.
        stdin: The program's input.
        against: A shell command whose output and exit status are to be compared too.
        methods: Run no `main`, but every method, or those that this pattern names.
        timeout: The seconds that each run may take.
        flags: Any other options of `dexlift diff`, such as `["--jit-checked", "--seed=7"]`.

    Returns:
        The `verdict`, which is "same" if all is well, and the other keys of `dexlift diff --json`.

    Raises:
        OSError: A file is missing or cannot be read.
        ValueError: A file is damaged, or the arguments are wrong.
        TimeoutError: The program passed the time limit.
    """
    # A path that starts with a hyphen must not be taken for an option.
    paths = [os.path.join(os.curdir, readable(each)) for each in (file, *more_files)]
    words = ["diff", *paths, "--json", *one_or_more(flags)]
    if main is not None:
        words.append(f"--main={main}")
    if against is not None:
        words.append(f"--against={against}")
    if methods:
        words.append(f"--methods={'*' if methods is True else methods}")
    if timeout is not None:
        words.append(f"--timeout={seconds('timeout', timeout)}")
    if program_args := list(one_or_more(args)):
        words += ["--", *program_args]
    return _report_of_command(words, stdin.encode() if isinstance(stdin, str) else stdin)


def _report_of_command(words: list[str], stdin: bytes) -> dict[str, Any]:
    pipe = subprocess.PIPE
    command = [*launcher(), *words]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, process_group=0) as child:
        try:
            output, errors = child.communicate(stdin)
        except BaseException:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)
            raise
    lines = [line.removeprefix("dexlift: ") for line in errors.decode(errors="replace").split("\n")]
    if output.startswith(b"{"):
        for line in lines:
            if line.startswith("warning: "):
                warn(line.removeprefix("warning: "))
        report: dict[str, Any] = json.loads(output)
        return report
    cause = "\n".join(lines).strip()
    if child.returncode == _STATUS_OF_TIMEOUT:
        raise TimeoutError(cause)
    if child.returncode == _STATUS_OF_WRONG_CALL:
        raise ValueError(cause)
    raise RuntimeError(f"dexlift {words[0]} ended with status {child.returncode}: {cause}")
