import itertools
import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import pytest

import shopgap

TIMES = [[31, 7, 22], [12, 45, 9], [28, 16, 40], [5, 30, 11]]


def blocking_flowtime(order):
    leave, total = [0] * 4, 0
    for job in order:
        now = leave[0]
        for i, time in enumerate(TIMES[job]):
            now = leave[i] = max(now + time, leave[i + 1])
        total += now
    return total


def test_result_is_the_optimum_of_enumeration():
    result = shopgap.solve(TIMES, buffer=0, objective="flowtime")
    optimum = min(map(blocking_flowtime, itertools.permutations(range(4))))
    assert (result.status, result.objective, result.lower_bound, result.gap) == ("optimal", optimum, optimum, 0)
    assert blocking_flowtime(result.sequence) == optimum
    assert all(op.end - op.start == TIMES[op.job][op.step] and op.machine == op.step for op in result.operations)
    assert result.improvements[-1].objective == optimum
    assert pickle.loads(pickle.dumps(result)).operations == result.operations


@pytest.mark.filterwarnings("ignore:.*changes nothing")
def test_known_optima_of_every_rule_through_the_keywords(root):
    suite = root.parent / "shared" / "suite" / "rules.jsonl"
    if not suite.exists():
        pytest.skip("the suite is not beside the checkout")
    for case in {case["kind"]: case for case in map(json.loads, suite.read_text().splitlines())}.values():
        shop = shopgap.read(case["instance"])
        same = ("shop", "objective", "factories", "no_swaps", "release", "due", "weights", "setups", "first_setups")
        result = shopgap.solve(
            shop.options,
            **{key: getattr(shop, key) for key in (*same, "machine_names")},
            buffer=shop.buffers,
            no_wait_jobs=[j for j in range(shop.jobs) if shop.no_wait[j]],
            no_idle_machines=[i for i in range(shop.machines) if shop.no_idle[i]],
            time_limit=600,
        )
        assert (result.objective, result.status) == (case["optimum"], "optimal"), case["kind"]


def test_names_that_are_numbers_leave_the_sequence_in_indices():
    result = shopgap.solve([[5, 1], [1, 5]], job_names=["1", "0"])
    assert result.sequence == [1, 0]
    assert result.to_frame().query("start == 0")["job"].tolist() == ["0"]


def test_factories():
    result = shopgap.solve(TIMES, factories=2)
    assert sorted(result.factory_orders[0] + result.factory_orders[1]) == [0, 1, 2, 3]
    assert all(op.job in result.factory_orders[op.factory] for op in result.operations)
    assert set(result.to_frame()["factory"]) == {0, 1}
    assert shopgap.solve(TIMES, shop="job").sequence is None


def test_chart_keeps_names_as_text():
    result = shopgap.solve([[5, 1], [1, 5]], job_names=["<b>", "a&b"], name="<script>")
    text = "".join(ElementTree.fromstring(result._repr_svg_()).itertext())
    assert "<b>" in text and "<script>" in text
    result.save("chart.png")
    result.save("result.json")
    with pytest.raises(shopgap.InputError, match="ends in"):
        result.save("chart")
    assert Path("chart.png").read_bytes().startswith(b"\x89PNG")
    assert shopgap.check(result.instance, "result.json").objective == 7


def test_options_reach_the_search():
    shopgap.solve("ta001", method="ig", iterations=3, seed=5, threads=1, params={"d": 2}, time_limit="1m").save(
        "a.json"
    )
    options = json.loads(Path("a.json").read_text())["options"]
    assert [options[key] for key in ("method", "iterations", "seed", "time_limit")] == ["ig", 3, 5, 60]
    assert options["params"]["d"] == 2


def test_start_is_not_lost():
    best = shopgap.solve("ta001", time_limit=600)
    assert shopgap.solve("ta001", method="neh").objective > best.objective
    for start in best, best.sequence:
        assert shopgap.solve("ta001", method="neh", start=start).objective == best.objective


def test_certificates():
    result = shopgap.solve(TIMES, buffer=0, certificate="proof")
    assert shopgap.check(result.instance, "proof").lower_bound == result.objective
    bounds = shopgap.bound(TIMES, no_search=True, certificate="bound.json")
    assert bounds.lower_bound == bounds.to_frame()["value"].max() <= result.objective
    assert shopgap.check(TIMES, "bound.json").lower_bound == bounds.certified_bound
    with pytest.warns(shopgap.ShopWarning, match="another instance"):
        verdict = shopgap.check([[1] * 3] * 4, "bound.json")
    assert not verdict and verdict.cause and verdict.lower_bound is None


def test_exceptions_follow_the_exit_status(monkeypatch):
    with pytest.raises(shopgap.InputError, match="nothing"):
        shopgap.solve(TIMES, method="nothing")
    with pytest.raises(ValueError, match="time-limit"):
        shopgap.solve(TIMES, time_limit=-1)
    monkeypatch.setenv("SHOPGAP_HIGHS", "off")
    with pytest.raises(shopgap.ProgramError, match=r"(?i)highs"):
        shopgap.solve(TIMES, method="milp", solver="highs")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no device that is always full")
def test_result_outlives_a_file_that_cannot_be_saved():
    with pytest.raises(shopgap.ProgramError, match="/dev/full") as caught:
        shopgap.solve(TIMES, certificate="/dev/full")
    assert caught.value.result.status == "optimal"
