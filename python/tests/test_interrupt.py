"""Each test waits until the work has begun, so none depends on a clock."""

import _thread
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import shopgap


def wait_for_a_schedule():
    log = Path("log.csv")
    while not log.exists() or len(log.read_text().splitlines()) < 2:
        time.sleep(0.01)


@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_ctrl_c_keeps_the_best_result(send):
    script = """
import shopgap, signal
signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background starts without it
result = shopgap.solve("ta051", time_limit="1h", log="log.csv")
print(result.interrupted, sorted(result.sequence) == list(range(50)), result.lower_bound < result.objective)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, start_new_session=True) as python:
        wait_for_a_schedule()
        send(python.pid, signal.SIGINT)
        assert python.communicate()[0] == b"True True True\n"


@pytest.fixture
def stops_at_third_call():
    """A heuristic that interrupts the main thread without a signal, as some notebooks do, and then hangs."""
    calls, over = [], threading.Event()

    def heuristic(shop):
        calls.append(shop.name)
        if len(calls) == 3:
            _thread.interrupt_main()
            over.wait()
        return range(shop.jobs)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield heuristic
    over.set()
    signal.signal(signal.SIGINT, before)


def test_verify_keeps_its_findings_but_does_not_pass(stops_at_third_call):
    with pytest.warns(shopgap.ShopWarning, match="interrupted"):
        findings = shopgap.verify(stops_at_third_call, grace="1h")
    assert not findings and (findings.interrupted, findings.instances, findings.faults) == (True, 2, [])


def test_bench_keeps_its_runs(stops_at_third_call):
    with pytest.warns(shopgap.ShopWarning, match="interrupted"):
        study = shopgap.bench("ta001-ta004", stops_at_third_call, dir="study", time_limit="1h")
    assert (study.interrupted, study.done, study.failed, study.missing) == (True, 2, 0, 2)
    assert shopgap.bench("ta001-ta004", stops_at_third_call, dir="study", time_limit="1h").done == 4
