"""Runs the tests in `on_ray.py`, which need a Ray instance and namespaces of their own."""

import subprocess
import sys
from pathlib import Path

from support import PATIENCE


def test_scans_on_a_real_ray_instance(tmp_path):
    here = Path(__file__).parent
    tests = ["pytest", "-q", "-p", "no:cacheprovider", f"--basetemp={tmp_path}", here / "on_ray.py"]
    words = [sys.executable, here / "with_ray.py", sys.executable, "-m", *tests]
    assert subprocess.run(words, timeout=5 * PATIENCE).returncode == 0
