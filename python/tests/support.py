"""What the tests share."""

import json
import subprocess
import sys
import textwrap
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DECODER = ROOT / "examples/decoder.dex"
CALLS = ROOT / "tests/samples/calls.dex"
TANGLED = ROOT / "tests/samples/tangled.dex"
REJECTED = ROOT / "tests/samples/rejected.dex"
KEYS = ROOT / "tests/apks/keys.apk"
COMMAND = Path(sys.executable).with_name("dexlift")
# No test measures time. This only turns a hang into a failure.
PATIENCE = 120


def run(*words, **options):
    options.setdefault("stdin", subprocess.DEVNULL)
    return subprocess.run(words, capture_output=True, text=True, timeout=PATIENCE, **options)


def script(source):
    """The words that run some Python in a new process, with `dexlift` and `CALLS` defined."""
    start = f"import dexlift\nCALLS = {str(CALLS)!r}\n"
    return [sys.executable, "-c", start + textwrap.dedent(source)]


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


def corpus(folder, names):
    """Makes a folder of small DEX files."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in names:
        (folder / f"{name}.dex").write_bytes(DECODER.read_bytes())
    return folder


def records(output):
    """A scan's records by the stems of their files, none of which may be there twice."""
    lines = [json.loads(line) for line in output.read_text().splitlines()]
    found = {Path(record["file"]).stem: record for record in lines}
    assert len(found) == len(lines)
    return found


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False
