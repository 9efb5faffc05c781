"""The exceptions and warnings. The extension module makes them through `thrown` and `warn`."""

import sys
import warnings
from typing import Any

from ._native import JavaObject

# A traceback shows no more of a Java stack than this.
_MAX_FRAMES_SHOWN = 20


class JavaException(Exception):
    """A Java exception. Raise one in a native, or give one as a stub, to throw it in Java.

    Attributes:
        class_name: Such as `java.lang.ArithmeticException`.
        message: What `getMessage` returns.
        frames: The stack, innermost first, each frame such as `a.B.f(B.java:12)`.
        cause: What `getCause` returns. It is also the `__cause__`.
        object: The `Throwable` itself, if Java threw this in the present process.
    """

    __module__ = "dexlift"

    def __init__(self, class_name: str, message: str | None = None) -> None:
        if not isinstance(class_name, str) or not isinstance(message, str | None):
            raise TypeError("JavaException takes the name of a class, and a str or None")
        super().__init__(class_name, message)
        self.class_name = class_name
        self.message = message
        self.frames: list[str] = []
        self.cause: JavaException | None = None
        self.object: JavaObject | None = None
        self._advice: str | None = None

    def __str__(self) -> str:
        text = self.class_name
        if self.message is not None:
            text += f": {self.message}"
        if self._advice is not None:
            text += f" ({self._advice})"
        return printable(text)

    def __reduce__(self) -> tuple[Any, ...]:
        return thrown, (self.class_name, self.message, self.frames, self.cause, None, self._advice)


class JavaExit(RuntimeError):
    """The Java code called `System.exit`. Every later call of that VM raises this too.

    Attributes:
        status: The exit status.
    """

    __module__ = "dexlift"

    def __init__(self, status: int) -> None:
        super().__init__(status)
        self.status = status

    def __str__(self) -> str:
        return f"the program exited with status {self.status}"


def printable(text: str) -> str:
    """The text with its control characters escaped, since an app may have chosen them."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def thrown(
    class_name: str,
    message: str | None,
    frames: list[str],
    cause: JavaException | None,
    throwable: JavaObject | None,
    advice: str | None,
) -> JavaException:
    """The exception for what Java code threw."""
    error = JavaException(class_name, message)
    error.frames = frames
    error.object = throwable
    error._advice = advice
    if cause is not None:
        error.cause = cause
        error.__cause__ = cause
    lines = [f"    at {printable(frame)}" for frame in frames[:_MAX_FRAMES_SHOWN]]
    if len(frames) > _MAX_FRAMES_SHOWN:
        lines.append(f"    ... {len(frames) - _MAX_FRAMES_SHOWN} more")
    if lines:
        error.add_note("\n".join(lines))
    return error


def warn(message: str) -> None:
    """Warns in the name of the nearest caller outside this package."""
    level = 1
    frame = sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(printable(message), RuntimeWarning, stacklevel=level)
