"""`dexlift scan`."""

import argparse
import importlib
import os
import sys
import traceback
import types
from typing import Any

from .._errors import printable
from . import DEFAULT_MEMORY, DEFAULT_TIMEOUT, scan
from .jobs import STATUSES

_EXAMPLES = """\
Examples:
  dexlift scan apks/ -o strings.jsonl
  dexlift scan apks/ --job verify -o verify.jsonl --timeout 60 --memory 1g
  dexlift scan apks/ --job analysis.py:permissions -o found.jsonl --ray HEAD:6379

Run the same command again to resume. Exit status: 1 if any file failed; 2 for a wrong call."""

_SOME_FAILED = 1
_WRONG_CALL = 2
_INTERRUPTED = 130
_CLOSED_PIPE = 141


def _seconds(text: str) -> float:
    try:
        return float(text.removesuffix("s"))
    except ValueError:
        raise argparse.ArgumentTypeError("write a number of seconds, such as 10 or 0.5") from None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dexlift scan",
        description="Run strings, verify or a Python function over many files, into JSON Lines",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="Files, and folders to search for apps")
    add(
        "--job",
        default="strings",
        help="strings (the default), verify, FILE.py:FUNCTION or MODULE:FUNCTION",
    )
    add("-o", "--output", metavar="FILE", help="Add to this file, and skip what it already has")
    add("--workers", type=int, metavar="COUNT", help="Files at once [default: one for each core]")
    add(
        "--timeout",
        type=_seconds,
        default=DEFAULT_TIMEOUT,
        metavar="SECONDS",
        help="The time that each file may take [default: %(default)s]",
    )
    add(
        "--memory",
        default=DEFAULT_MEMORY,
        metavar="SIZE",
        help="The memory that each file may take [default: %(default)s]",
    )
    add("--ray", metavar="ADDRESS", help="Run on this Ray cluster; needs dexlift[ray]")
    add(
        "--progress",
        action=argparse.BooleanOptionalAction,
        help="Show a progress bar [default: on a terminal]",
    )
    return parser


def _load_job(text: str) -> Any:
    if text in ("strings", "verify"):
        return text
    source, _, name = text.rpartition(":")
    if not source or not name:
        raise ValueError("--job: write strings, verify, FILE.py:FUNCTION or MODULE:FUNCTION")
    try:
        module = _run_file(source) if source.endswith(".py") else importlib.import_module(source)
    except Exception as error:
        cause = "".join(traceback.format_exception_only(error)).rstrip()
        raise ValueError(f"--job: cannot load {source}: {cause}") from error
    function = getattr(module, name, None)
    if not callable(function):
        raise ValueError(f"--job: {source} has no function {name}")
    return function


def _run_file(path: str) -> types.ModuleType:
    """Runs a file as a module. It may import those beside it, as a script may."""
    with open(path, "rb") as file:
        code = compile(file.read(), path, "exec")
    module = types.ModuleType("__job__")
    module.__file__ = path
    sys.path.insert(0, os.path.dirname(os.path.abspath(path)))
    sys.modules[module.__name__] = module
    try:
        exec(code, vars(module))
    finally:
        # Ray sends the code of a function only if it cannot be imported by name.
        del sys.modules[module.__name__]
    return module


def _note(message: str) -> None:
    lines = [printable(line) for line in message.split("\n")]
    print("dexlift:", "\n".join(lines), file=sys.stderr)


def main(args: list[str]) -> int:
    """Runs the command, and returns its exit status."""
    options = _parser().parse_intermixed_args(args)
    try:
        totals = scan(
            options.paths,
            _load_job(options.job),
            None if options.output == "-" else options.output,
            workers=options.workers,
            timeout=options.timeout,
            memory=options.memory,
            ray=options.ray,
            progress=options.progress,
        )
    except KeyboardInterrupt:
        _note("interrupted" + ("; the same command resumes" if options.output else ""))
        return _INTERRUPTED
    except BrokenPipeError:
        # Python would complain of what is left in the buffer.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        return _CLOSED_PIPE
    except (ImportError, OSError, RuntimeError, TypeError, ValueError) as error:
        _note(str(error))
        return _WRONG_CALL

    files = sum(totals[status] for status in STATUSES)
    if files == 0:
        _note("no APK, bundle, DEX file or JAR is there")
        return _WRONG_CALL
    counts = ", ".join(f"{totals[status]} {status}" for status in STATUSES if totals[status])
    summary = f"{files} {'file' if files == 1 else 'files'}: {counts}"
    if totals["resumed"]:
        summary += f"; {totals['resumed']} from an earlier run"
    _note(summary)
    return 0 if totals["ok"] == files else _SOME_FAILED
