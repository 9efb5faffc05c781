"""Threads, signals, forks and the end of the interpreter."""

import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import dexlift
from support import CALLS, PATIENCE, run, script, wait_until


def test_threads_take_turns_on_one_vm(vm):
    with ThreadPoolExecutor(4) as pool:
        counts = pool.map(lambda _: vm.call("t.Calls.next"), range(400))
        assert sorted(counts) == list(range(1, 401))


def test_another_thread_runs_during_a_call_and_can_stop_it(vm):
    with ThreadPoolExecutor(1) as pool:
        spinning = pool.submit(vm.call, "t.Calls.spin")
        wait_until(vm.interrupt)
        assert isinstance(spinning.exception(PATIENCE), InterruptedError)
    assert vm.call("t.Calls.add", 1, 2) == 3


def test_closing_stops_a_call_on_another_thread():
    has_started = threading.Event()

    def note_start():
        has_started.set()
        return True

    vm = dexlift.Vm(CALLS, natives={"t.Calls.isRooted": note_start})
    with ThreadPoolExecutor(1) as pool:
        calling = pool.submit(vm.call, "t.Calls.countRooted", 2**31 - 1)
        assert has_started.wait(PATIENCE)
        vm.close()
        assert "closed" in str(calling.exception(PATIENCE))


def test_a_small_stack_overflows_in_java():
    ran = run(
        *script("""
        import threading
        def recurse():
            try:
                dexlift.Vm(CALLS).call("t.Calls.deep", 10**8)
            except (dexlift.JavaException, ValueError) as error:
                print(error)
        for size in (128 << 10, 1 << 20):
            threading.stack_size(size)
            thread = threading.Thread(target=recurse)
            thread.start()
            thread.join()
        """)
    )
    assert ran.returncode == 0
    assert ran.stdout.lower().count("stack") >= 2


@pytest.mark.parametrize("activity", ["spin", "deadlock", "count"])
def test_ctrl_c_interrupts_a_call(activity):
    words = script(f"""
        import signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        vm = dexlift.Vm(CALLS)
        try:
            vm.run_main("t.Main", {activity!r})
        except KeyboardInterrupt:
            print(vm.call("t.Calls.add", 1, 2))
        """)
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline() == b"started\n"
            child.send_signal(signal.SIGINT)
            assert child.wait(PATIENCE) == 0
            assert child.stdout.read() == b"3\n"
        finally:
            child.kill()


@pytest.mark.parametrize("call", [("t.Calls.spin",), ("java.lang.Thread.sleep(long)", 10**9)])
def test_signal_handlers_run_during_a_call(vm, call):
    heard = []

    def handler(*_):
        heard.append(None)
        if len(heard) == 2:
            raise ZeroDivisionError
        signal.setitimer(signal.ITIMER_REAL, 0.05)

    previous = signal.signal(signal.SIGALRM, handler)
    try:
        with pytest.raises(ZeroDivisionError):
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            vm.call(*call, timeout=PATIENCE)
    finally:
        signal.signal(signal.SIGALRM, previous)


def test_a_forked_child_makes_its_own_vm_and_leaves_the_parents_alone():
    ran = run(
        *script("""
        import gc, multiprocessing
        vms = [dexlift.Vm(CALLS, timeout=100) for _ in range(8)]
        for vm in vms:
            vm.call("t.Calls.countRooted", 1_000_000)
        handle = vm.call("t.Calls.<init>")

        def work(number):
            global handle
            try:
                vm.call("t.Calls.next")
            except RuntimeError as error:
                assert "forked" in str(error)
            else:
                raise AssertionError
            handle = None
            vms.clear()
            gc.collect()
            with dexlift.Vm(CALLS, timeout=100) as own:
                return own.call("t.Calls.countRooted", 100_000) + number

        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(sum(pool.map(work, range(10))), handle)
        """)
    )
    assert ran.stdout == "1000045 Calls(default)\n", ran.stderr


@pytest.mark.parametrize("native", ["time.sleep(0.001)", "sum(range(100))"])
def test_the_interpreter_ends_cleanly_with_vms_at_work(native):
    ran = run(
        *script(f"""
        import threading, time
        running = threading.Semaphore(0)
        def forever(*_):
            running.release()
            while True:
                {native}
        stubs = {{
            "t.Calls.same": dexlift.StandIn("java.lang.Runnable"),
            "java.lang.Runnable.run": forever,
            "t.Calls.fill": forever,
        }}
        vm = dexlift.Vm(CALLS, stubs=stubs)
        vm.call("java.lang.Thread.<init>(Runnable)", vm.call("t.Calls.same", None)).start()
        for target, method in ((vm, "t.Calls.filled"), (dexlift.Vm(CALLS), "t.Calls.spin")):
            threading.Thread(target=target.call, args=[method], daemon=True).start()
        search = dexlift.strings(CALLS)
        running.acquire()
        running.acquire()

        class Slow:
            def __del__(self, sleep=time.sleep):
                sleep(0.1)
        import sys
        sys.slow = Slow()
        """)
    )
    assert (ran.returncode, ran.stderr) == (0, "")
