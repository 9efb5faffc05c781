"""The options of a VM, its errors, and its natives."""

import gc
import io
import os
import pickle
import threading
import weakref

import pytest

import dexlift
from dexlift import JavaException, Vm
from support import CALLS, DECODER, KEYS, PATIENCE


@pytest.mark.parametrize("engine", ["tiered", "interp", "baseline", "jit"])
def test_every_engine_decodes(engine):
    with Vm(DECODER.read_bytes(), engine=engine, jdk=False) as vm:
        assert vm.call("demo.Decoder.xor", b"BOFFE", 42) == "hello"


def test_a_decoder_sees_the_caller_that_is_named(vm):
    secret = "buk(`zbhrj`,`jo"
    assert vm.call("demo.Decoder.reveal", secret, caller="demo.App.server") == "api.example.com"


def test_an_exception_has_its_class_message_frames_and_cause(vm):
    with pytest.raises(JavaException) as caught:
        vm.call("t.Calls.wrap")
    assert caught.value.object.getMessage() == "bad\x1b[2J"
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert error.class_name == "java.lang.IllegalStateException"
        assert error.message == "bad\x1b[2J"
        assert str(error) == r"java.lang.IllegalStateException: bad\x1b[2J"
        assert error.frames[0].startswith("t.Calls.wrap(Calls.java:")
        assert error.cause.class_name == "java.lang.ArithmeticException"
        assert error.__cause__ is error.cause


def test_the_vm_goes_on_after_each_limit():
    with Vm(CALLS, max_heap="16m", stack_size="256k") as vm:
        with pytest.raises(TimeoutError):
            vm.call("t.Calls.spin", timeout=0.05)
        with pytest.raises(JavaException, match="OutOfMemoryError"):
            vm.call("t.Calls.hog", 64)
        with pytest.raises(JavaException, match="StackOverflowError"):
            vm.call("t.Calls.deep", 10**6)
        assert vm.call("t.Calls.add", 1, 2) == 3
    with Vm(CALLS, timeout=0.05) as vm, pytest.raises(TimeoutError):
        vm.call("java.lang.Thread.sleep(long)", 10**9)


def test_system_exit_ends_only_the_vm(vm):
    for method, args in (("t.Calls.exit", [3]), ("t.Calls.next", [])):
        with pytest.raises(dexlift.JavaExit) as caught:
            vm.call(method, *args)
        assert caught.value.status == 3


def test_bad_files_raise_the_usual_errors(tmp_path):
    with pytest.raises(FileNotFoundError):
        Vm(tmp_path / "absent.apk")
    (tmp_path / "cut.dex").write_bytes(DECODER.read_bytes()[:200])
    with pytest.raises(ValueError, match=r"cut\.dex"):
        Vm(tmp_path / "cut.dex")
    with pytest.raises(TypeError):
        Vm(7)


def test_an_odd_path_is_loaded(tmp_path):
    path = tmp_path / os.fsdecode(b"-\xff \n.dex")
    path.write_bytes(DECODER.read_bytes())
    assert Vm(path).call("demo.Decoder.checksum", 0) == 0


def test_a_stale_checksum_is_a_warning():
    stale = bytearray(DECODER.read_bytes())
    stale[8] ^= 1
    with pytest.warns(RuntimeWarning, match="checksum") as caught:
        Vm(stale)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"time_out": 1}, TypeError),
        ({"timeout": "1"}, TypeError),
        ({"timeout": 0}, ValueError),
        ({"timeout": float("nan")}, ValueError),
        ({"engine": "fast"}, ValueError),
        ({"max_heap": "lots"}, ValueError),
        ({"max_heap": -1}, ValueError),
        ({"dirs": CALLS}, NotADirectoryError),
        ({"jdk": CALLS.parent}, ValueError),
        ({"env": {"A": 1}}, TypeError),
        ({"natives": {"a.B.c": 1}}, TypeError),
        ({"stubs": {"nameless": 1}}, LookupError),
        ({"stdout": "out.txt"}, TypeError),
    ],
)
def test_a_bad_option_is_refused(options, error):
    with pytest.raises(error):
        Vm(**options)


def test_a_wrong_name_lists_the_near_ones(vm):
    with pytest.raises(LookupError, match=r"near matches: t\.Calls"):
        vm.call("t.Cals.add", 1, 2)


def test_a_closed_vm_raises(vm):
    vm.close()
    vm.close()
    assert vm.closed
    with pytest.raises(ValueError, match="closed"):
        vm.call("t.Calls.next")


def test_the_code_gets_only_what_is_granted(vm, tmp_path):
    with pytest.raises(JavaException, match="SecurityException"):
        vm.call("t.Calls.exists", str(tmp_path))
    with Vm(CALLS, dirs=tmp_path, env={"A": "b"}, properties={"c": "d"}) as granted:
        assert granted.call("t.Calls.exists", str(tmp_path))
        assert granted.call("t.Calls.env", "A") + granted.call("t.Calls.property", "c") == "bd"


def test_the_context_answers_from_the_apk():
    with Vm(KEYS) as vm:
        package = vm.context().getPackageName()
    assert f'package="{package}"' in (KEYS.with_suffix("") / "AndroidManifest.xml").read_text()


@pytest.mark.parametrize("source", ["é" * 5000, io.StringIO("é" * 5000)], ids=["str", "file"])
def test_streams_are_python_files(source):
    text, errors = io.StringIO(), io.BytesIO()
    assert Vm(CALLS, stdin=source, stdout=text).run_main("t.Main", "cat") == 0
    assert text.getvalue() == "started\n" + "é" * 5000
    assert Vm(CALLS, stdout=text, stderr=errors).run_main("t.Main", "throw") == 1
    assert b"IllegalStateException" in errors.getvalue()


def test_output_goes_to_sys_stdout_in_order(vm, capsys):
    print("one")
    vm.call("t.Calls.say", "two")
    print("three")
    assert capsys.readouterr().out == "one\ntwo\nthree\n"


def test_a_stream_that_fails_ends_the_call():
    closed = io.StringIO()
    closed.close()
    with Vm(CALLS, stdout=closed) as vm, pytest.raises(ValueError, match="closed file"):
        vm.run_main("t.Main", "flood")


def test_stubs_return_throw_and_stand_in():
    stubs = {
        "t.Calls.isRooted": False,
        "t.Calls.fill": JavaException("java.lang.IllegalStateException", "offline"),
        "t.Calls.same": dexlift.StandIn("java.lang.Comparable"),
        "java.lang.Comparable.compareTo": lambda _self, other: len(other),
    }
    with Vm(CALLS, stubs=stubs, fields={"t.Calls.count": 41}) as vm:
        assert vm.call("t.Calls.guarded") == "secret"
        assert vm.call("t.Calls.filled") == "offline"
        assert vm.call("t.Calls.same", None).compareTo("four") == 4
        assert vm.call("t.Calls.next") == 42


def test_a_native_may_change_an_array():
    def fill(data):
        data[:] = b"\x01\x02"
        return len(data)

    assert Vm(CALLS, natives={"t.Calls.fill": fill}).call("t.Calls.filled") == "2:12"


@pytest.mark.parametrize("error", [KeyError("k"), KeyboardInterrupt(), SystemExit(1)])
def test_what_a_native_raises_comes_out_of_the_call(error):
    def fill(_):
        raise error

    with Vm(CALLS, natives={"t.Calls.fill": fill}) as vm:
        with pytest.raises(type(error)) as caught:
            vm.call("t.Calls.filled")
        assert caught.value is error
        assert vm.call("t.Calls.add", 1, 2) == 3


def test_a_native_whose_result_does_not_fit_throws():
    with pytest.raises(JavaException, match="a str does not fit the type int"):
        Vm(CALLS, natives={"t.Calls.fill": lambda _: "two"}).call("t.Calls.filled")


def test_a_native_may_call_the_vm():
    def deep(levels):
        vm.call("java.lang.System.gc")
        return 1 + vm.call("t.Calls.deep", levels - 1) if levels else 0

    natives = {
        "t.Calls.deep": deep,
        "t.Calls.greet": lambda receiver, name: f"{receiver} {name}",
        "t.Calls.fill": lambda _: vm.call("t.Calls.wrap"),
        "t.Calls.isRooted": lambda: vm.call("t.Calls.spin"),
        "t.Calls.next": lambda: vm.call("t.Calls.next"),
    }
    with Vm(CALLS, natives=natives) as vm:
        assert vm.call("t.Calls.deep", 5) == 5
        assert vm.call("t.Calls.<init>").greet("x") == "Calls(default) x"
        assert vm.call("t.Calls.filled") == "bad\x1b[2J"
        with pytest.raises(TimeoutError):
            vm.call("t.Calls.guarded", timeout=0.05)
        with pytest.raises((RecursionError, JavaException)):
            vm.call("t.Calls.next")


def test_a_native_may_close_its_vm():
    vm = Vm(CALLS, natives={"t.Calls.fill": lambda _: vm.close()})
    with pytest.raises(ValueError, match="closed"):
        vm.call("t.Calls.filled")


def test_a_native_runs_on_a_java_thread():
    seen = []
    stubs = {
        "t.Calls.same": dexlift.StandIn("java.lang.Runnable"),
        "java.lang.Runnable.run": lambda _: seen.append(
            (threading.get_ident(), vm.call("java.lang.Thread.currentThread").getName())
        ),
    }
    with Vm(CALLS, stubs=stubs, timeout=PATIENCE) as vm:
        thread = vm.call("java.lang.Thread.<init>", vm.call("t.Calls.same", None), "worker")
        thread.start()
        thread.join()
    [(ident, name)] = seen
    assert ident != threading.get_ident()
    assert name == "worker"


def test_a_vm_that_only_its_natives_refer_to_is_freed():
    holder = []
    holder.append(Vm(CALLS, natives={"t.Calls.fill": holder.count}))
    holder.append(holder[0].call("t.Calls.<init>"))
    weak = weakref.ref(holder[0])
    del holder
    gc.collect()
    assert weak() is None
