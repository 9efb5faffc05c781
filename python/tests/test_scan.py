"""`dexlift.scan` on the local cores."""

import json
import os
import pty
import subprocess

import pytest

import dexlift
import jobs
from support import COMMAND, DECODER, PATIENCE, corpus, is_running, records, run, script, wait_until


@pytest.fixture
def output(tmp_path):
    return tmp_path / "out.jsonl"


def test_each_app_below_a_folder_is_done_once(tmp_path, output):
    odd = os.fsdecode(b"\xff\n odd")
    folder = corpus(tmp_path / "apps", ["a", odd])
    corpus(folder / "deeper", ["b"])
    (folder / "0123abcd").write_bytes(DECODER.read_bytes())
    (folder / "notes.txt").write_text("not an app")
    (folder / "loop").symlink_to(folder)

    totals = dexlift.scan([folder, folder / "a.dex"], "strings", output)
    assert totals == {"ok": 4, "error": 0, "timeout": 0, "memory": 0, "crashed": 0, "resumed": 0}
    found = records(output)
    assert found.keys() == {"a", odd, "b", "0123abcd"}
    assert found["a"]["result"][0]["result"] == "Hello from Dalvik"
    assert dexlift.scan(folder / "deeper/..", "strings", output)["resumed"] == 4


def test_a_bad_file_costs_only_itself(tmp_path, output):
    folder = corpus(tmp_path / "apps", ["a", "exits", "hog", "killed", "opaque", "z"])
    (folder / "damaged.apk").write_bytes(b"PK\x03\x04 and no more")
    (folder / "gone.apk").symlink_to("nowhere")
    dexlift.scan(folder, jobs.as_named, output, memory="100m", timeout=PATIENCE)
    dexlift.scan(corpus(folder, ["hang"]), jobs.as_named, output, timeout=0.2)

    found = records(output)
    assert found["a"]["result"] == found["z"]["result"] == "he"
    for name, status, words in [
        ("damaged", "error", "ValueError: " + str(folder / "damaged.apk")),
        ("gone", "error", "FileNotFoundError"),
        ("opaque", "error", "JSON cannot"),
        ("hang", "timeout", "0.2 seconds"),
        ("hog", "memory", "104857600 bytes"),
        ("killed", "crashed", "SIGKILL"),
        ("exits", "crashed", "status 3"),
    ]:
        assert found[name]["status"] == status
        assert words in found[name]["error"]


def test_a_closure_is_a_job_and_records_go_to_stdout(tmp_path, capsys):
    folder = corpus(tmp_path, ["a"])
    dexlift.scan(folder, lambda path: [path.parent == folder, b"\xff", {2, 1}, "\ud800"])
    assert json.loads(capsys.readouterr().out)["result"] == [True, "ff", [1, 2], "\ud800"]


def test_a_killed_run_resumes_with_nothing_lost_or_repeated(tmp_path, output):
    folder = corpus(tmp_path / "apps", ["a", "b", "waits", "y", "z"])
    job = f"{jobs.__file__}:as_named"
    words = [COMMAND, "scan", folder, "--job", job, "-o", output, "--workers", "1"]
    with subprocess.Popen(words, stderr=subprocess.DEVNULL) as first:
        try:
            wait_until((folder / "pids").exists)
            assert "another scan" in run(*words).stderr
        finally:
            first.kill()
    worker = (folder / "pids").read_text().split()[0]
    wait_until(lambda: not is_running(worker))
    before = output.read_bytes()
    output.write_bytes(before + b'{"file": "' + os.fsencode(folder / "waits.dex") + b'", "jo')

    (folder / "go").touch()
    second = run(*words)
    assert (second.returncode, second.stdout) == (0, "")
    assert "5 files: 5 ok; 2 from an earlier run" in second.stderr
    assert output.read_bytes().startswith(before)
    assert records(output).keys() == {"a", "b", "waits", "y", "z"}


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: b"\xef\xbb\xbf" + text,
        lambda text: text.replace(b"\n", b"\r\n\r\n"),
        lambda text: text.rstrip(),
        lambda text: text + b'{"fi\0\0\0',
    ],
)
def test_an_output_resumes_as_an_editor_or_a_crash_left_it(tmp_path, output, saved):
    dexlift.scan(corpus(tmp_path, ["a", "b"]), "verify", output)
    output.write_bytes(saved(output.read_bytes()))
    totals = dexlift.scan(corpus(tmp_path, ["c"]), "verify", output)
    assert (totals["ok"], totals["resumed"]) == (3, 2)
    assert dexlift.scan(tmp_path, "verify", output)["resumed"] == 3


@pytest.mark.parametrize(
    ("contents", "words"),
    [
        (b'{"file": "a"}\r{"file": "b"}\r', "line 1 is not a record"),
        (b"my notes", "line 1 is not a record"),
        (b'{"file": "of another tool"}', "line 1 is not a record"),
        (b'{"file": "a", "job": "verify", "status": "ok"}\n', "of the job 'verify'"),
        ('{"file": "a"}\n'.encode("utf-16"), "not in UTF-8"),
    ],
)
def test_another_file_is_never_written_to(tmp_path, output, contents, words):
    output.write_bytes(contents)
    with pytest.raises(ValueError, match=words):
        dexlift.scan(corpus(tmp_path, ["a"]), "strings", output)
    assert output.read_bytes() == contents


def test_the_command_has_statuses(tmp_path):
    (tmp_path / "bad.apk").touch()
    failed = run(COMMAND, "scan", tmp_path, "--job", "verify")
    assert (failed.returncode, json.loads(failed.stdout)["status"]) == (1, "error")
    for wrong, words in [
        (["absent"], "No such file"),
        (["--job", "absent.py:f"], "cannot load absent.py"),
        (["--memory", "much"], "must be a size"),
        (["--workers", "0"], "workers must be"),
    ]:
        ran = run(COMMAND, "scan", tmp_path, *wrong)
        assert ran.returncode == 2
        assert words in ran.stderr


def test_a_terminal_gets_a_bar(tmp_path, output):
    ours, theirs = pty.openpty()
    words = [COMMAND, "scan", corpus(tmp_path, ["a", "b"]), "-o", output]
    subprocess.run(words, stderr=theirs, timeout=PATIENCE, check=True)
    os.close(theirs)
    shown = b""
    while b"2 files" not in shown:
        shown += os.read(ours, 1 << 16)
    os.close(ours)
    assert b"[####################] 2/2" in shown


def test_ray_is_not_touched_without_an_address(tmp_path):
    source = f"""
        import sys
        dexlift.scan({str(corpus(tmp_path, ["a"]))!r}, "verify", "/dev/null")
        print("ray" in sys.modules)
        """
    assert run(*script(source), env={"RAY_ADDRESS": "127.0.0.1:1"}).stdout == "False\n"
