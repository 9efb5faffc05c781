"""The VM."""

from typing import Any, Self, Unpack

from ._native import JavaObject, Machine
from ._settings import File, Options, Settings, as_input


class Vm:
    """A virtual machine: a heap, the classes loaded into it, and their threads.

    Any thread may call it, and calls take turns. They release the GIL, so several VMs run in
    parallel. The Java code has no files, environment, network or processes unless an option
    grants them.

    Args:
        *files: What to `load`.
        engine: "tiered" (the default), "interp", "baseline" or "jit".
        max_heap: Bytes, or a size such as "64m". Past it, allocation throws `OutOfMemoryError`.
        stack_size: The same for each Java thread's stack; "8m" by default. A call gets no more
            than the Python thread that makes it has.
        timeout: The seconds that each call may take, after which it raises `TimeoutError`.
        jdk: The JDK whose class library is used, or False for the built-in core alone. The default
            is `JAVA_HOME`, then `java` on `PATH`, then the one from `dexlift[jdk]`.
        dirs: Folders below which the code may read and write.
        env: The environment variables that it sees.
        properties: System properties.
        stdin: Bytes, a str or a file for `System.in`. The default is the process's own input.
        stdout: A text or binary file for `System.out`. The default is `sys.stdout`.
        stderr: The same for `System.err`.
        natives: Functions to run in place of methods, by the methods' names. One gets the receiver
            first, may change arrays of primitives, and may call the VM. It throws by raising
            `JavaException`; anything else that it raises comes out of the call.
        stubs: What methods are to do instead: a value to return, a `JavaException` to throw, a
            `StandIn`, or a function as in `natives`.
        fields: Values for static fields, which are set as soon as their classes are initialised.

    Raises:
        OSError: A file or a folder is missing or cannot be read.
        ValueError: A file is damaged, or a setting is unusable.
    """

    __module__ = "dexlift"

    def __init__(self, *files: File, **options: Unpack[Options]) -> None:
        self._machine = Machine.start(Settings(options))
        try:
            for file in files:
                self.load(file)
        except BaseException:
            self.close()
            raise

    def load(self, file: File) -> None:
        """Adds a path, or the bytes of a file, to the class path.

        It may be DEX, an APK, a bundle, a JAR, a class file or a folder. Of two classes with one
        name, the one loaded first counts. A file is mapped, and must not change while the VM lives.
        """
        self._machine.load(as_input(file))

    def call(
        self,
        method: str,
        /,
        *args: Any,
        caller: str | None = None,
        timeout: float | None = None,
        copy: bool = True,
    ) -> Any:
        """Calls a method, private or not, and returns its result.

        Args:
            method: `a.b.C.name`, `a.b.C.name(int, String)` or `La/b/C;->name(I)V`. Without a
                signature, the overload that the arguments fit best is taken. A constructor is
                `a.b.C.<init>`, and returns a `JavaObject`.
            *args: The arguments, after the receiver of an instance method. Each is copied, unless
                it is a `JavaObject`.
            caller: The method that stack traces show as the caller, for code that looks.
            timeout: The seconds that this call may take, in place of the VM's limit.
            copy: Whether a string, an array or a collection that it returns becomes a Python
                value. Otherwise it is a `JavaObject`, as any other object is.

        Raises:
            JavaException: It threw.
            JavaExit: It called `System.exit`.
            LookupError: The name means no method, or more than one.
            TypeError: The arguments do not fit; `OverflowError` if a number is out of range.
            TimeoutError: It passed the time limit. The VM goes on.
            InterruptedError: Another thread called `interrupt`.
            ValueError: The VM is closed, or an argument belongs to another.
        """
        return self._machine.call(method, args, caller, timeout, copy)

    def get(self, field: str, owner: JavaObject | None = None) -> Any:
        """The value of the field `a.b.C.name`, private or not: a static one, or that of `owner`."""
        return self._machine.get(field, owner)

    def context(self) -> JavaObject:
        """The app's `android.content.Context`, which answers from the first APK loaded."""
        return self._machine.context()

    def allocate(self, type_name: str, value: Any) -> JavaObject:
        """Puts a value in the Java heap as an object of a type, such as `byte[]`.

        Pass the handle to spare a copy for each call, to choose a type such as `java.lang.Long`,
        or to `read` afterwards what a method has done to the object.
        """
        return self._machine.allocate(type_name, value)

    def read(self, handle: JavaObject) -> Any:
        """A copy of a string, a box, an array, or a collection or a map of any class."""
        return self._machine.read(handle)

    def run_main(self, class_name: str, /, *args: str) -> int:
        """Runs a program as `dexlift run` does, and returns its exit status."""
        return self._machine.run_main(class_name, args)

    def interrupt(self) -> bool:
        """Makes the call in progress raise `InterruptedError`; returns whether there was one."""
        return self._machine.interrupt()

    def close(self) -> None:
        """Stops the call in progress and the VM's threads, and returns its memory."""
        self._machine.close()

    @property
    def closed(self) -> bool:
        """Whether `close` has been called."""
        return self._machine.closed

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<dexlift.Vm, {'closed' if self.closed else 'open'}>"
