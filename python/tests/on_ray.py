"""`dexlift.scan` on Ray. `test_ray.py` runs these, inside `with_ray.py`."""

import os
import signal
import subprocess

import pytest

import dexlift
import jobs
from support import COMMAND, DECODER, PATIENCE, corpus, is_running, records, run, wait_until
from with_ray import require_only_loopback

require_only_loopback()
ADDRESS = os.environ["DEXLIFT_TEST_RAY"]


def test_a_killed_worker_costs_one_file(tmp_path):
    good = [f"{letter}{number}" for letter in "az" for number in range(10)]
    folder = corpus(tmp_path / "apps", [*good, "hog", "killed", "waits"])
    (folder / "damaged.apk").write_bytes(b"PK\x03\x04 and no more")
    output = tmp_path / "out.jsonl"
    options = ["--job", f"{jobs.__file__}:as_named", "--memory", "100m", "--ray", ADDRESS]
    with subprocess.Popen([COMMAND, "scan", folder, "-o", output, *options]) as scan:
        try:
            wait_until(lambda: (folder / "pids").exists() or scan.poll() is not None)
            process, worker = map(int, (folder / "pids").read_text().split())
            assert worker != scan.pid
            os.kill(worker, signal.SIGKILL)
            assert scan.wait(PATIENCE) == 1
        finally:
            scan.kill()
    assert not is_running(process)

    found = records(output)
    assert [found.pop(name)["result"] for name in good] == ["he"] * len(good)
    statuses = {name: record["status"] for name, record in found.items()}
    assert statuses == {
        "damaged": "error",
        "hog": "memory",
        "killed": "crashed",
        "waits": "crashed",
    }
    assert "WorkerCrashedError" in found["waits"]["error"]


def test_a_node_is_sent_a_file_that_it_cannot_see_and_a_local_run_resumes(tmp_path):
    shared = corpus(tmp_path / "shared", ["done"])
    output = tmp_path / "out.jsonl"
    dexlift.scan(shared, "strings", output)
    private = tmp_path / "private"
    private.mkdir()
    steps = 'mount -t tmpfs none "$1" && cp "$2" "$1/sent.dex" && shift 2 && exec "$@"'
    scan = [COMMAND, "scan", shared, private, "-o", output, "--ray", ADDRESS]
    ran = run("unshare", "--mount", "sh", "-c", steps, "sh", private, DECODER, *scan)
    assert "2 ok; 1 from an earlier run" in ran.stderr
    found = records(output)
    assert found["sent"]["result"] == found["done"]["result"]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("address", ["", "local"])
def test_a_cluster_is_never_started(tmp_path, address):
    with pytest.raises(ValueError, match="address of a running cluster"):
        dexlift.scan(corpus(tmp_path, ["a"]), "verify", ray=address)


@pytest.mark.filterwarnings("ignore")
def test_a_wrong_address_is_an_error(tmp_path):
    with pytest.raises(ConnectionError, match="no Ray cluster answers"):
        dexlift.scan(corpus(tmp_path, ["a"]), "verify", ray="127.0.0.1:1")
