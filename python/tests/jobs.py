"""Jobs for the tests of `scan`, which do what a file's name says."""

import os
import signal
import time

import dexlift


def as_named(path):
    if path.stem == "hang":
        dexlift.Vm(path).call("java.lang.Thread.sleep(long)", 10**9)
    if path.stem == "hog":
        hoard = []
        for _ in range(100):
            hoard.append(b"x" * (4 << 20))
        time.sleep(1000)
    if path.stem == "killed":
        os.kill(os.getpid(), signal.SIGKILL)
    if path.stem == "exits":
        os._exit(3)
    if path.stem == "opaque":
        return object()
    if path.stem == "waits" and not path.with_name("go").exists():
        path.with_name("pids.part").write_text(f"{os.getpid()} {os.getppid()}")
        path.with_name("pids.part").rename(path.with_name("pids"))
        time.sleep(1000)
    print("this is no record")
    return dexlift.Vm(path).call("demo.Decoder.xor", b"BO", 42)
