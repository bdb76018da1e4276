import numpy as np
import pytest

import shopgap

TIMES = [[3, 5], [4, 4], [5, 3]]


@pytest.mark.parametrize("names", [["1", "2", "3"], ["2", "0", "1"], ['a "b", c', "-x: [1]", "<é>\\ #"]])
@pytest.mark.parametrize(
    "answer",
    [
        [2, 0, 1],
        np.array([2, 0, 1]),
        [np.int8(2), 0.0, 1],
        ([2, 0, 1], np.float64(17)),
        (17, [2, 0, 1]),
        [2, 2, 0, 0, 1, 1],
        {"sequence": (2, 0, 1), "objective": 17},
        {"machine_orders": [[2, 0, 1], [2, 0, 1]]},
        {"starts": np.array([[5, 8], [8, 13], [0, 5]])},
        {"operations": [(2, 0, 0, 0), (2, 1, 1, 5), (0, 0, 0, 5), (0, 1, 1, 8), (1, 0, 0, 8), (1, 1, 1, 13)]},
    ],
)
def test_integers_are_indices_whatever_the_names(answer, names):
    verdict = shopgap.check(TIMES, answer, job_names=names, machine_names=["1", "0"], shop="job", time_limit=600)
    assert verdict and (verdict.objective, verdict.lower_bound) == (17, 15)
    assert [op.job for op in verdict.result.operations if op.start == 0] == [2]


@pytest.mark.parametrize("rules", [{}, {"buffer": 0}, {"shop": "open"}, {"stages": 2}, {"factories": 2}])
def test_result_and_its_frame_come_back(rules):
    result = shopgap.solve([[3.5, 5], [4, 4], [5, 3]], **rules)
    for answer in result, result.to_frame():
        verdict = shopgap.check(result.instance, answer, time_limit=600)
        assert verdict and (verdict.objective, verdict.gap) == (result.objective, 0)


def test_answers_with_a_choice():
    assert shopgap.check(TIMES, {"factory_orders": [[2], [0, 1]]}, factories=2).objective == 12
    assert shopgap.check(TIMES, {"factory_orders": [[], [0, 1, 2]]}, factories=2).objective == 15
    flexible = [[{0: 3, 1: 5}, (1, 2)], [{0: 4, 1: 1}]]
    assert shopgap.check(flexible, {"operations": [(1, 0, 1), (0, 0, 0), (0, 1, 1)]}).objective == 5
    assert shopgap.check(flexible, {"operations": [(1, 0, 0), (0, 0, 0), (0, 1, 1)]}).objective == 9
    with pytest.raises(shopgap.InputError, match="factory_orders"):
        shopgap.check(TIMES, [0, 1, 2], factories=2)


def test_machine_without_jobs():
    shop = shopgap.read([[(0, 3), (2, 1)], [(2, 4)]], machine_names=["a", "b", "c"])
    assert shopgap.check(shop, {"machine_orders": [[0], [], [1, 0]]}).objective == 5


def test_wrong_answer_is_a_verdict():
    verdict = shopgap.check(TIMES, [1, 2])
    assert not verdict and verdict.objective is None and verdict.result is None
    assert [(v.rule, v.jobs) for v in verdict.violations] == [("complete", [0])]
    verdict = shopgap.check(TIMES, ([0, 1, 2], 14))
    assert not verdict and verdict.objective == 15 and verdict.violations[0].rule == "objective"
    verdict = shopgap.check(TIMES, {"starts": [[0, 3], [2, 8], [7, 12]]})
    assert [(v.rule, sorted(v.jobs), v.machine) for v in verdict.violations] == [("machine", [0, 1], 0)]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ([1, 2, 3], "count from 0 to 2"),
        ([0, 1, -1], "count from 0 to 2"),
        ([0, 1.5, 2], "whole number"),
        (["J1", "J2", "2"], "no job's name"),
        ({0, 1, 2}, "a list of jobs"),
        (None, "None"),
        ([[0, 1, 2], [0, 1, 2]], "machine_orders"),
        ({"sequence": [0, 1, 2], "makespan": 3}, "makespan"),
        (([0, 1, 2], float("nan")), "finite"),
        ({"operations": [{"job": 0, "begin": 3}]}, "begin"),
    ],
)
def test_what_is_no_answer_is_refused(answer, message):
    with pytest.raises(shopgap.InputError, match=message):
        shopgap.check(TIMES, answer)
