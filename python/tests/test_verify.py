import os
import socket
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import shopgap
from shopgap._host import hosting

PATIENT = {"count": 12, "grace": 600}


def test_closure_runs_in_this_process_and_may_print(capsys):
    seen = []

    def heuristic(shop, seed, time_limit):
        seen.append((os.getpid(), seed, time_limit, shop.buffers[0]))
        print("thinking")
        return np.argsort(np.sum(shop.times, axis=1))

    findings = shopgap.verify(heuristic, buffer=1, seed=4, time_limit=0.5, no_shrink=True, **PATIENT)
    assert findings and findings.faults == [] and findings.measured == len(findings.to_frame()) == 12
    assert set(seen) == {(os.getpid(), 4, 0.5, 1)}
    assert capsys.readouterr().out == "thinking\n" * len(seen)
    assert os.listdir() == []


def test_crash_has_its_traceback_and_a_shrunk_instance():
    def pick(shop):
        return [0, 1, 2][shop.jobs - 1]

    def heuristic(shop):
        pick(shop)
        return range(shop.jobs)

    findings = shopgap.verify(heuristic, jobs=(6, 8), dir="kept", **PATIENT)
    [fault] = findings.faults
    assert not findings and (fault.kind, fault.count) == ("crash", 12)
    assert fault.message == "IndexError: list index out of range"
    assert "in heuristic" in fault.traceback and "[0, 1, 2][shop.jobs - 1]" in fault.traceback
    assert "_call.py" not in fault.traceback and fault.traceback in str(findings)
    assert fault.instance.jobs == shopgap.read("kept/heuristic-crash.json").jobs == 4
    assert Path("kept/heuristic-crash.sh").read_text().startswith("#")
    with pytest.raises(IndexError):
        heuristic(fault.instance)


def test_wrong_claim_is_explained():
    def without_buffers(shop):
        ends = [0] * shop.machines
        for row in shop.times:
            for i, time in enumerate(row):
                ends[i] = max(ends[i], ends[i - 1] if i else 0) + time
        return range(shop.jobs), ends[-1]

    [fault] = shopgap.verify(without_buffers, buffer=0, **PATIENT).faults
    assert fault.kind == "wrong-objective" and "unlimited" in fault.cause and fault.traceback is None
    assert not shopgap.check(fault.instance, without_buffers(fault.instance))


@pytest.mark.parametrize(
    ("heuristic", "kind", "message"),
    [
        (lambda shop: range(1, shop.jobs + 1), "infeasible", "count from 0"),
        (lambda shop: [0] * shop.jobs, "infeasible", "omits"),
        (lambda shop: None, "unreadable", "None"),
        (lambda shop: sys.exit(3), "crash", "SystemExit"),
        (lambda shop: (1 // job for job in range(shop.jobs)), "crash", "ZeroDivisionError"),
        (lambda shop: int("\udc80é"), "crash", "Error"),
    ],
)
def test_kinds_of_fault(heuristic, kind, message):
    [fault] = shopgap.verify(heuristic, no_shrink=True, **PATIENT).faults
    assert fault.kind == kind and message in fault.message


def test_function_that_hangs_is_found_and_stopped():
    threads = []

    def spins(shop):
        threads.append(threading.current_thread())
        while True:
            try:
                sum(range(100))
            except Exception:
                continue

    [fault] = shopgap.verify(spins, time_limit=0.1, grace=0.1, no_shrink=True).faults
    assert fault.kind == "timeout" and "in spins" in fault.traceback
    for thread in threads:
        thread.join()


def test_function_that_waits_for_ever_is_left_behind():
    never = threading.Event()
    [fault] = shopgap.verify(lambda shop: never.wait(), count=1, time_limit=0.1, grace=0.1, no_shrink=True).faults
    never.set()
    assert fault.kind == "timeout" and "never.wait()" in fault.traceback


@pytest.mark.filterwarnings("ignore:.*not put to the test")
@pytest.mark.parametrize(
    "rules",
    [
        {"shop": "job", "setups": 9, "releases": 0.5, "weights": 3, "objective": "tardiness"},
        {"shop": "open"},
        {"options": 2, "shop": "job"},
        {"factories": 2},
    ],
)
def test_function_may_call_the_solver(rules):
    findings = shopgap.verify(shopgap.solve, count=3, jobs=3, machines=2, time_limit=600, no_shrink=True, **rules)
    assert findings and findings.optimal == 3


def test_function_may_write_in_its_instance():
    def heuristic(shop):
        shop.job_names.reverse()
        shop.times.clear()
        return range(shop.jobs)

    plain = shopgap.verify(lambda shop: range(shop.jobs), no_shrink=True, **PATIENT)
    assert shopgap.verify(heuristic, no_shrink=True, **PATIENT).mean_gap == plain.mean_gap > 0


def test_built_in_method():
    assert shopgap.verify("johnson", machines=2, count=5, time_limit=600).optimal == 5


def test_refusals():
    with pytest.raises(shopgap.InputError, match="must take an instance"):
        shopgap.verify(lambda times, buffer: [])
    with pytest.raises(shopgap.InputError, match="at a time"):
        shopgap.verify(lambda shop: [], threads=2)
    with pytest.raises(TypeError, match="'due'"):
        shopgap.verify(lambda shop: [], due=[1])


def test_host_hangs_up_on_a_request_without_its_token():
    with hosting({"mine": pytest.fail}) as variables:
        port, token = variables["SHOPGAP_HOST"].split()
        with socket.create_connection(("127.0.0.1", int(port))) as connection:
            connection.sendall(f'{{"format":"shopgap-call/1","token":"{"x" * len(token)}"'.encode())
            assert connection.recv(1) == b""
