"""Runs a command beside a Ray instance of its own, which can reach nothing else.

Usage: with_ray.py COMMAND...

Both run in new namespaces: one for the network, which has only loopback, and one for processes, so
that nothing outlives the command. The instance's address is in `DEXLIFT_TEST_RAY`. If the
namespaces cannot be made, Ray is not started.
"""

import fcntl
import os
import socket
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

ADDRESS = "127.0.0.1:6379"
UNSHARE = [
    "unshare",
    "--map-root-user",
    "--net",
    "--pid",
    "--fork",
    "--kill-child",
    "--mount-proc",
]
INSIDE = "--inside"


def require_only_loopback():
    interfaces = [name for _, name in socket.if_nameindex()]
    if interfaces != ["lo"]:
        sys.exit(f"Ray needs a network namespace with only loopback, and this has {interfaces}")


def raise_loopback():
    set_flags, up = 0x8914, 1
    with socket.socket() as any_socket:
        fcntl.ioctl(any_socket, set_flags, struct.pack("16sH22x", b"lo", up))


def resolve_names_on_loopback(home):
    """Ray looks up a host name, and is not even to try the machine's DNS server."""
    if os.getpid() != 1:
        sys.exit("this is not the first process of new namespaces, so it must mount nothing")
    settings = home / "resolv.conf"
    settings.write_text("nameserver 127.0.0.1\n")
    if os.path.exists("/etc/resolv.conf"):
        subprocess.run(["mount", "--bind", settings, "/etc/resolv.conf"], check=True)


def quiet_environment(home):
    """An environment in which Ray tries to contact nothing."""
    # Without this file, Ray asks three clouds' metadata services even when it reports no usage.
    (home / "ray_bootstrap_config.yaml").write_text("{}\n")
    return {
        "HOME": str(home),
        "PATH": os.environ["PATH"],
        "RAY_TMPDIR": str(home),
        "RAY_USAGE_STATS_ENABLED": "0",
        # Otherwise Ray replaces the loopback address by the one that leads to a public DNS server.
        "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",
        "DEXLIFT_TEST_RAY": ADDRESS,
    }


def start_ray(environment):
    host, port = ADDRESS.split(":")
    words = [
        Path(sys.executable).with_name("ray"),
        "start",
        "--head",
        f"--node-ip-address={host}",
        f"--port={port}",
        "--include-dashboard=false",
        "--disable-usage-stats",
        "--num-cpus=2",
        # With these given, it looks for neither; for TPUs it would ask Google's metadata service.
        "--num-gpus=0",
        '--resources={"TPU": 0}',
        f"--object-store-memory={100 << 20}",
    ]
    log = Path(environment["HOME"], "start.log")
    with log.open("w") as file:
        started = subprocess.run(words, env=environment, stdout=file, stderr=file)
    if started.returncode != 0:
        sys.exit(f"Ray did not start:\n{log.read_text()}")


def main(args):
    if args[:1] == [INSIDE]:
        require_only_loopback()
        raise_loopback()
        home = Path(args[1])
        resolve_names_on_loopback(home)
        environment = quiet_environment(home)
        start_ray(environment)
        return subprocess.run(args[2:], env=environment).returncode
    probe = subprocess.run([*UNSHARE, "true"], capture_output=True, text=True)
    if probe.returncode != 0:
        sys.exit(f"cannot make the network namespace that Ray must run in: {probe.stderr}")
    # The paths of Ray's sockets must be short.
    with tempfile.TemporaryDirectory(prefix="ray-", dir="/tmp") as home:
        return subprocess.run([*UNSHARE, sys.executable, __file__, INSIDE, home, *args]).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
