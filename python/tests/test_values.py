"""Values on their way in and out."""

import array
import ctypes
import math
import tracemalloc

import numpy as np
import pytest

import dexlift
from support import CALLS

SAME = "t.Calls.same"


@pytest.mark.parametrize(
    "value",
    [
        None,
        True,
        -(2**31),
        2**63 - 1,
        -math.inf,
        "",
        "a\0\N{SNOWMAN}\N{GRINNING FACE}",
        "\udc00 lone \ud800",
        b"",
        b"\x00\x80\xff",
        bytes(range(256)) * 1024,
        [],
        [1, "two", [3.0, None], {"four": b"4"}],
        {"b": 1, "a": {2: [True]}, None: None, (1, 2): 3},
        {1, "one", frozenset({2})},
        array.array("i", [1, -2]),
        array.array("d", range(20_000)),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_a_value_comes_back_as_it_went(vm, value):
    back = vm.call(SAME, value)
    assert back == value
    assert type(back) is type(value)


def test_each_primitive_takes_its_python_value(vm):
    text = vm.call("t.Calls.all", True, 0xFF, "x", -3, 2**40, 1.5, 2)
    assert text == "true -1 x -3 1099511627776 1.5 2.0"
    assert vm.call("java.lang.String.charAt", "\ud800", 0) == "\ud800"
    assert vm.call("t.Calls.boxed", 5) == 5


@pytest.mark.parametrize("number", [2**31, -(2**31) - 1, 2**64, 10**400])
def test_a_number_is_never_cut_down(vm, number):
    with pytest.raises(OverflowError, match=r"argument 2: .* outside the range of int"):
        vm.call("t.Calls.add", 1, number)


@pytest.mark.parametrize("number", [2**63, -(2**63) - 1, -(2**71), 10**100])
def test_a_big_int_is_a_big_integer(vm, number):
    assert str(vm.call(SAME, number)) == str(number)


def test_collections_fit_their_parameters(vm):
    summary = vm.call("t.Calls.summary", (3, 1, 3), {"k": "v"}, 12)
    assert list(summary) == ["k", "sorted", "square"]
    assert summary["sorted"] == {1, 3}
    assert summary["square"].intValue() == 144
    assert vm.call("java.util.TreeMap.firstKey", {"b": 1, "a": 2}) == "a"
    assert vm.call("demo.Decoder.xor", [0x42, 0x4F], 42) == "he"


def test_the_nearest_overload_is_taken(vm):
    assert [vm.call("t.Calls.over", arg) for arg in (1, 2**40, "1", None)] == [
        "int",
        "long",
        "String",
        "String",
    ]
    assert vm.call("t.Calls.over(long)", 1) == "long"
    assert vm.call("java.lang.Math.max", 1, 2.5) == 2.5
    assert vm.call("java.util.Arrays.toString", [1, 2**40]) == "[1, 1099511627776]"
    assert vm.call("java.lang.String.format", "%d-%s", 7, "x") == "7-x"
    assert vm.call("java.lang.String.join", "+", ["a", "b"]) == "a+b"
    assert vm.call("java.util.Objects.toString", [1]) == "[1]"
    with pytest.raises(OverflowError):
        vm.call("java.lang.Math.abs", 2**64)
    with pytest.raises(LookupError, match="ambiguous"):
        vm.call("java.util.Arrays.toString", None)


@pytest.mark.parametrize(
    ("args", "words"),
    [
        ((1,), "takes 2 arguments, not 1"),
        ((1, "2"), "argument 2: a str does not fit the type int"),
        ((1.0, 2), "argument 1: a float does not fit"),
        ((True, 2), "a bool does not fit"),
        ((None, 2), "None does not fit"),
        ((object(), 2), "no value for a Python object"),
    ],
)
def test_a_wrong_argument_is_a_type_error(vm, args, words):
    with pytest.raises(TypeError, match=words):
        vm.call("t.Calls.add", *args)


def test_what_holds_itself_is_not_copied(vm):
    loop = []
    loop.append(loop)
    with pytest.raises(ValueError, match="holds itself"):
        vm.call(SAME, loop)
    [inner] = vm.call("t.Calls.cycle")
    assert inner.class_name == "java.lang.Object[]"


def test_a_map_whose_keys_python_would_merge_stays_a_handle(vm):
    keys = {1: "int", vm.allocate("java.lang.Long", 1): "long"}
    assert vm.call(SAME, keys).size() == 2


@pytest.mark.parametrize("dtype", ["?", "i2", "u2", "i4", "i8", "f4", "f8"])
@pytest.mark.parametrize("length", [0, 3, 70_000])
def test_numpy_arrays_keep_their_types(vm, dtype, length):
    given = np.arange(length).astype(dtype)
    back = np.asarray(vm.call(SAME, given))
    assert back.dtype == given.dtype
    assert np.array_equal(back, given)


@pytest.mark.parametrize(
    "given",
    [
        np.array([1, 2, 3]),
        np.array([3, 0, 2, 0, 1], "i4")[::-2],
        np.array([1, 2, 3], ">i4"),
        np.array([1, 2, 3], object),
        np.frombuffer(b"\0" + np.array([1, 2, 3], "i4").tobytes(), "i4", offset=1),
        (ctypes.c_int * 3)(1, 2, 3),
        [np.int8(1), np.uint64(2), np.array(3)],
        range(1, 4),
    ],
)
def test_any_layout_is_read_by_its_values(vm, given):
    assert vm.call("java.util.Arrays.toString(int[])", given) == "[1, 2, 3]"


def test_rows_and_ranges_of_numpy_arrays(vm):
    rows = vm.call("t.Calls.grid", np.arange(6, dtype="i4").reshape(2, 3).T)
    assert [row.tolist() for row in rows] == [[1, 3], [1, 4], [2, 5]]
    with pytest.raises(OverflowError):
        vm.call("java.util.Arrays.toString(int[])", np.array([2**31]))


def test_python_holds_no_second_copy_of_a_large_array(vm):
    given = np.ones(1 << 20, "f8")
    tracemalloc.start()
    back = np.asarray(vm.call(SAME, given))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert back.nbytes <= peak < 1.1 * given.nbytes


def test_an_allocated_array_shows_what_a_method_did(vm):
    handle = vm.allocate("byte[]", b"\x00\x0f")
    vm.call("t.Calls.invert", handle)
    assert vm.read(handle) == b"\xff\xf0"


def test_a_handle_has_its_methods_and_fields(vm):
    calls = vm.call("t.Calls.<init>", "dear")
    assert calls.greet("you") == "dear you"
    assert calls.add(1, 2) == 3
    assert getattr(calls, "over(long)")(1) == "long"
    assert (str(calls), repr(calls)) == ("Calls(dear)", "<dexlift.JavaObject t.Calls>")
    assert vm.get("t.Calls.prefix", calls) == "dear"
    assert vm.get("t.Calls.Single.INSTANCE").value() == 7
    assert vm.call("t.Calls.ordinal", vm.get("t.Calls.Colour.GREEN")) == 1
    assert {calls: 1}[vm.call(SAME, calls)] == 1
    assert calls != vm.call("t.Calls.make", "dear")
    with pytest.raises(AttributeError, match="near matches"):
        calls.great("you")
    with pytest.raises(TypeError, match="not a field of"):
        vm.get("t.Calls.prefix", vm.call("java.lang.Object.<init>"))


def test_a_collection_may_stay_in_java(vm):
    names = vm.call(SAME, ["b"], copy=False)
    names.add(0, "a")
    assert vm.read(names) == ["a", "b"]
    assert vm.call("java.lang.StringBuilder.<init>").append(1).append("x").toString() == "1x"


def test_a_handle_is_only_for_its_own_open_vm(vm):
    with dexlift.Vm(CALLS) as other:
        handle = other.call("t.Calls.<init>")
        with pytest.raises(ValueError, match="another VM"):
            vm.call(SAME, [handle])
    for use in (handle.__str__, lambda: handle.greet("x"), lambda: vm.call(SAME, handle)):
        with pytest.raises(ValueError, match="closed"):
            use()


def test_a_handle_keeps_its_vm_alive():
    assert dexlift.Vm(CALLS).call("t.Calls.<init>").greet("x") == "default x"
