"""Times calls from Python, on dexlift and on JPype. It needs `pip install jpype1 numpy`."""

import timeit

import jpype
import numpy as np

import dexlift

ROUNDS = 15


def main():
    jpype.startJVM()
    vm = dexlift.Vm()
    names = {
        "vm": vm,
        "builder": vm.call("java.lang.StringBuilder.<init>", "text"),
        "numbers": np.arange(1_000_000, dtype="i4"),
        "np": np,
        "Arrays": jpype.JClass("java.util.Arrays"),
        "Integer": jpype.JClass("java.lang.Integer"),
        "Math": jpype.JClass("java.lang.Math"),
        "JInts": jpype.JArray(jpype.JInt),
        "jbuilder": jpype.JClass("java.lang.StringBuilder")("text"),
    }
    cases = [
        (
            "Integer.sum(1, 2)",
            20_000,
            'vm.call("java.lang.Integer.sum", 1, 2)',
            "Integer.sum(1, 2)",
        ),
        ("Math.abs(-1), overloaded", 20_000, 'vm.call("java.lang.Math.abs", -1)', "Math.abs(-1)"),
        ("A method of a handle", 20_000, "builder.length()", "jbuilder.length()"),
        (
            "A string in and out",
            10_000,
            'vm.call("java.lang.String.trim", " text ")',
            'str(jpype.JString(" text ").trim())',
        ),
        (
            "A million ints in and out",
            10,
            'np.asarray(vm.call("java.util.Arrays.copyOf", numbers, 1_000_000))',
            "np.asarray(Arrays.copyOf(JInts(numbers), 1_000_000))",
        ),
    ]
    print("| Microseconds | dexlift | JPype |\n|---|--:|--:|")
    for title, count, *statements in cases:
        timers = [timeit.Timer(text, globals={**names, "jpype": jpype}) for text in statements]
        rounds = [[timer.timeit(count) for timer in timers] for _ in range(ROUNDS)]
        least = [min(times) / count * 1e6 for times in zip(*rounds, strict=True)]
        print(f"| {title} | {least[0]:,.2f} | {least[1]:,.2f} |")


if __name__ == "__main__":
    main()
