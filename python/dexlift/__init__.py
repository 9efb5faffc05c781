"""Runs the code of Android apps with no device or emulator.

    with dexlift.Vm("app.apk", timeout=2) as vm:
        vm.call("a.b.Crypto.decode", b"BO", 42)
    for found in dexlift.strings("app.apk"):
        print(found.caller, found.result)

`Vm` calls methods. `strings`, `verify`, `diff` and `bench` do what those commands do, and return
data. `scan` runs a job over many files.
"""

from ._native import VERSION, JavaObject

# Importing `typing` would take longer than a short run of the command does.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._errors import JavaException, JavaExit
    from ._reports import bench, diff, verify
    from ._scan import scan
    from ._settings import Options, StandIn
    from ._strings import Finding, Search, strings
    from ._vm import Vm

__version__: str = VERSION
__all__ = [
    "Finding",
    "JavaException",
    "JavaExit",
    "JavaObject",
    "Options",
    "Search",
    "StandIn",
    "Vm",
    "bench",
    "diff",
    "scan",
    "strings",
    "verify",
]

# The command needs none of these, so each module is imported when a name of it is first used.
_MODULES = {
    "Finding": "_strings",
    "JavaException": "_errors",
    "JavaExit": "_errors",
    "Options": "_settings",
    "Search": "_strings",
    "StandIn": "_settings",
    "Vm": "_vm",
    "bench": "_reports",
    "diff": "_reports",
    "scan": "_scan",
    "strings": "_strings",
    "verify": "_reports",
}

if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module 'dexlift' has no attribute {name!r}")
        from importlib import import_module

        value = getattr(import_module(f"dexlift.{_MODULES[name]}"), name)
        globals()[name] = value
        return value

    def __dir__():
        return [*__all__, "__version__"]
