"""Times `dexlift scan` on 200 and on 2,000 copies of an APK, with the driver's peak memory.

Usage: scan.py [COUNT...]. Under `python/tests/with_ray.py`, it uses that Ray instance.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

APK = Path(__file__).resolve().parents[2] / "tests/apks/keys.apk"
DRIVER = """
import re, sys, time, dexlift
folder, address = sys.argv[1], sys.argv[2] or None
if address:
    import ray
    ray.init(address=address, logging_level="error")
    dexlift.scan([f"{folder}/0.apk", f"{folder}/1.apk"], "verify", "/dev/null", ray=address)
start = time.monotonic()
totals = dexlift.scan(folder, "verify", f"{folder}/out.jsonl", ray=address)
seconds = time.monotonic() - start
peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
files = totals["ok"]
print(f"| {files:,} | {seconds:.1f} | {seconds / files * 1000:.1f} | {peak / 1024:.1f} |")
"""


def main(counts):
    print("| Files | Seconds | ms a file | Driver's MB |\n|--:|--:|--:|--:|", flush=True)
    for count in counts:
        with tempfile.TemporaryDirectory() as folder:
            for number in range(count):
                shutil.copy(APK, Path(folder, f"{number}.apk"))
            address = os.environ.get("DEXLIFT_TEST_RAY", "")
            subprocess.run([sys.executable, "-c", DRIVER, folder, address], check=True)


if __name__ == "__main__":
    main([int(count) for count in sys.argv[1:]] or [200, 2000])
