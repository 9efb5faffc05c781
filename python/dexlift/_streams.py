"""Python's files as a VM's standard streams."""

import codecs
import io
import sys
from collections.abc import Callable
from typing import IO, Any, Literal


def _is_binary(file: IO[Any]) -> bool:
    if isinstance(file, io.RawIOBase | io.BufferedIOBase):
        return True
    return "b" in str(getattr(file, "mode", ""))


class Output:
    """Writes a Java stream to a file, or else to whatever one of `sys`'s streams is by then."""

    def __init__(self, file: IO[Any] | None, default: Literal["stdout", "stderr"]) -> None:
        if file is not None and not callable(getattr(file, "write", None)):
            raise TypeError(f"stdout and stderr must be open files, not {type(file).__name__}")
        self._file = file
        self._default = default
        # A character may be split between two writes.
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")

    def __call__(self, data: bytes) -> None:
        file = self._file if self._file is not None else getattr(sys, self._default)
        if file is None:
            return
        if isinstance(file, io.RawIOBase):
            while data:
                data = data[file.write(data) or 0 :]
        elif _is_binary(file):
            file.write(data)
        elif self._file is None and isinstance(file, io.TextIOWrapper):
            # The process's own streams get the program's very bytes, after what Python has printed.
            file.flush()
            file.buffer.write(data)
        else:
            file.write(self._decoder.decode(data))
        if hasattr(file, "flush"):
            file.flush()


def input_reader(source: IO[Any] | bytes | str | None) -> Callable[[int], bytes] | None:
    """A function that gives at most so many bytes of a source. `None` is the process's input."""
    if source is None:
        return None
    if isinstance(source, str):
        source = source.encode()
    if isinstance(source, bytes | bytearray | memoryview):
        return io.BytesIO(source).read
    if not callable(getattr(source, "read", None)):
        raise TypeError(f"stdin must be bytes, a str or an open file, not {type(source).__name__}")
    # These return what a pipe has so far, where `read` would wait for more.
    read = getattr(source, "read1", None) or getattr(source, "readline", None) or source.read
    unread = bytearray()

    def take(most: int) -> bytes:
        if not unread:
            chunk = read(most)
            unread.extend(chunk.encode() if isinstance(chunk, str) else chunk)
        taken = bytes(unread[:most])
        del unread[:most]
        return taken

    return take
