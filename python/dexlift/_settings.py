"""The options of a VM and its files, checked and put in the form that the extension reads."""

import errno
import os
import re
import stat
from collections.abc import Callable, Iterable, Mapping
from typing import IO, Any, Literal, NamedTuple, TypeAlias, TypedDict

from ._command import spare_jdk
from ._errors import JavaException
from ._streams import Output, input_reader

StrPath: TypeAlias = str | os.PathLike[str]
# A path, or the contents of a file.
File: TypeAlias = StrPath | bytes | bytearray | memoryview
# The same as the extension takes it: contents come with a name for messages.
Input: TypeAlias = str | tuple[str, bytes]
Engine: TypeAlias = Literal["tiered", "interp", "baseline", "jit"]

_MAX_SIZE = 1 << 40
_UNITS = {"": 1, "k": 1 << 10, "m": 1 << 20, "g": 1 << 30}


class StandIn(NamedTuple):
    """As a stub: the method returns a new object of this class, for which no constructor has run.

    The class may be an interface, abstract or missing, but no class of the JDK. Stub the methods
    of it that the code calls; the others fail by name.
    """

    class_name: str


class Options(TypedDict, total=False):
    """The keywords that `Vm`, `strings` and `bench` share. `Vm` describes them."""

    engine: Engine
    max_heap: int | str | None
    stack_size: int | str | None
    timeout: float | None
    jdk: StrPath | bool | None
    dirs: StrPath | Iterable[StrPath]
    env: Mapping[str, str]
    properties: Mapping[str, str]
    stdin: IO[Any] | bytes | str | None
    stdout: IO[Any] | None
    stderr: IO[Any] | None
    natives: Mapping[str, Callable[..., Any]]
    stubs: Mapping[str, Any]
    fields: Mapping[str, Any]


class Settings:
    """What `python/src/settings.rs` reads, by the names of these attributes."""

    def __init__(
        self, options: Options, default_output: Literal["stdout", "stderr"] = "stdout"
    ) -> None:
        for name in options:
            if name not in Options.__annotations__:
                known = ", ".join(Options.__annotations__)
                raise TypeError(f"there is no option {name!r}; the options are {known}")

        self.engine = options.get("engine", "tiered")
        if not isinstance(self.engine, str):
            raise TypeError(f"engine must be a str, not {type(self.engine).__name__}")
        self.max_heap = size("max_heap", options.get("max_heap"))
        self.stack_size = size("stack_size", options.get("stack_size"))
        self.timeout = seconds("timeout", options.get("timeout"))

        jdk = options.get("jdk")
        self.uses_jdk = jdk is not False
        self.jdk = None if jdk is None or isinstance(jdk, bool) else folder(jdk)
        self.spare_jdk = spare_jdk()

        self.dirs = [folder(path) for path in one_or_more(options.get("dirs") or ())]
        self.env = _texts("env", options.get("env"))
        self.properties = _texts("properties", options.get("properties"))

        self.read_input = input_reader(options.get("stdin"))
        self.write_output = Output(options.get("stdout"), default_output)
        self.write_error = Output(options.get("stderr"), "stderr")

        self.fields = _named("fields", options.get("fields"))
        self.natives = _named("natives", options.get("natives"))
        for method, function in self.natives:
            if not callable(function):
                raise TypeError(f"the native {method} is not callable; a value goes in `stubs`")
        self.returning: list[tuple[str, Any]] = []
        self.throwing: list[tuple[str, JavaException]] = []
        self.standing_in: list[tuple[str, str]] = []
        for method, stub in _named("stubs", options.get("stubs")):
            self._add_stub(method, stub)

    def _add_stub(self, method: str, stub: Any) -> None:
        if isinstance(stub, JavaException):
            self.throwing.append((method, stub))
        elif isinstance(stub, StandIn):
            self.standing_in.append((method, stub.class_name))
        elif callable(stub):
            self.natives.append((method, stub))
        else:
            self.returning.append((method, stub))


def _named(option: str, mapping: Mapping[str, Any] | None) -> list[tuple[str, Any]]:
    if mapping is None:
        return []
    if not isinstance(mapping, Mapping) or not all(isinstance(key, str) for key in mapping):
        raise TypeError(f"{option} must be a dict whose keys are str")
    return list(mapping.items())


def _texts(option: str, mapping: Mapping[str, str] | None) -> list[tuple[str, str]]:
    pairs = _named(option, mapping)
    for key, value in pairs:
        if not isinstance(value, str):
            raise TypeError(f"{option}[{key!r}] must be a str, not {type(value).__name__}")
    return pairs


def size(option: str, value: int | str | None) -> int | None:
    """A number of bytes, which may be written as on the command line."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, int | str):
        raise TypeError(f"{option} must be an int or a str, not {type(value).__name__}")
    written = re.fullmatch(r"([0-9]+) ?([kmg]?)(?:i?b)?", str(value).strip().lower())
    count = int(written[1]) * _UNITS[written[2]] if written else 0
    if not 0 < count <= _MAX_SIZE:
        raise ValueError(f"{option} must be a size such as 512k, 64m or 2g, not {value!r}")
    return count


def seconds(option: str, value: float | None) -> float | None:
    """A positive length of time."""
    if value is None:
        return None
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        raise TypeError(f"{option} must be a number of seconds, not {type(value).__name__}")
    if not value > 0:
        raise ValueError(f"{option} must be a positive number of seconds, not {value!r}")
    return float(value)


def one_or_more(values: Any) -> Iterable[Any]:
    """What may be given alone or as a collection, as a collection."""
    is_single = isinstance(values, str | bytes | bytearray | memoryview | os.PathLike)
    return [values] if is_single else values


def folder(path: StrPath) -> str:
    """The path of a folder that exists."""
    name = os.fsdecode(path)
    if not stat.S_ISDIR(os.stat(name).st_mode):
        raise NotADirectoryError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), name)
    return name


def readable(path: StrPath) -> str:
    """The path of a file or a folder that can be read."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"a file must be given by its path, not as {type(path).__name__}")
    name = os.fsdecode(path)
    # It is not opened, since that would disturb a pipe.
    os.stat(name)
    if not os.access(name, os.R_OK, effective_ids=True):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)
    return name


def as_input(file: File) -> Input:
    """A path, or the contents of a file, for the extension."""
    if isinstance(file, bytes | bytearray | memoryview):
        return "<bytes>", bytes(file)
    return readable(file)
