import json
import math
import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import shopgap
from shopgap._keywords import Problem
from shopgap._program import run

TIMES = [[3, 2], [5, 1], [2, 7]]
SETUPS = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
PLAN = pd.DataFrame(TIMES, index=["Chair", "Desk", "Bed"], columns=["Saw", "Drill"])


@pytest.mark.parametrize(
    "source",
    [
        TIMES,
        tuple(map(tuple, TIMES)),
        (row for row in TIMES),
        np.array(TIMES, dtype=np.uint8),
        np.array(TIMES, dtype=np.float32),
        np.array(TIMES).view(np.matrix),
        list(np.array(TIMES)),
        pd.DataFrame(TIMES),
        pd.DataFrame(TIMES, index=[7, 3, 9], columns=[1, 2]),
        pd.DataFrame(TIMES, dtype="Int64"),
        PLAN,
        PLAN.set_axis(["7", "2", "9"]),
        PLAN.reset_index(names="Unnamed: 0"),
        PLAN.reset_index(names="Order"),
        PLAN.set_axis(pd.Index([101, 107, 103], name="Lot")),
        pd.DataFrame(np.transpose(TIMES), index=["M1", "M2"], columns=["J1", "J2", "J3"]),
        pd.DataFrame(np.transpose(TIMES)).rename_axis(index="machine", columns="job"),
        {"machines": [{}, {}], "jobs": [
            {"operations": [{"machine": i, "duration": time} for i, time in enumerate(row)]} for row in np.array(TIMES)
        ]},
    ],
)  # fmt: skip
def test_forms_of_a_flow_shop(source):
    shop = shopgap.read(source)
    assert (shop.shop, shop.times, shop.routes) == ("flow", TIMES, [[0, 1]] * 3)


@pytest.mark.parametrize("times", [[[1, 5], [2, 7], [3, 4]], [[2, 2], [4, 5], [6, 7]], [[0, 3, 1, 4], [1, 2, 0, 5]]])
def test_durations_are_never_taken_for_labels_counts_or_machines(times):
    assert shopgap.read(times).times == times


def test_decimals_are_exact():
    assert shopgap.read(np.array([[0.1, 2.5]], dtype=np.float32)).times == [[0.1, 2.5]]
    assert shopgap.read([[0.1 + 0.2, Fraction(1, 4), Decimal("1e-3")]]).times == [[0.3, 0.25, 0.001]]
    shopgap.solve([[Decimal("123456789.123456789")]], release=[1]).instance.save("long.json")
    assert "123456789.123456789" in Path("long.json").read_text()


def test_job_shops():
    pairs = shopgap.read([[(0, 3), (1, 2)], [(1, 4)]])
    routed = shopgap.read([[3, 2], [4]], routes=[[0, 1], [1]])
    for shop in pairs, routed:
        assert (shop.shop, shop.times, shop.routes) == ("job", [[3, 2], [4]], [[0, 1], [1]])
    assert shopgap.read([[(0, 3), (1, 2)], [(0, 1), (1, 4)]]).shop == "job"
    assert shopgap.read([[(1, 3)]], machine_names=["Spare", "Saw"]).machines == 2


def test_table_of_operations():
    frame = pd.DataFrame({"Lot": list("aabb"), "Cell": ["Saw", "Drill", "Drill", "Saw"], "Minutes": [3, 4, 2, 5]})
    shop = shopgap.read(frame, map={"job": "Lot", "machine": "Cell", "time": "Minutes"})
    assert (shop.job_names, shop.times) == (["a", "b"], [[3, 4], [2, 5]])
    assert [shop.machine_names[i] for i in shop.routes[1]] == ["Drill", "Saw"]


def test_options():
    shop = shopgap.read([[{0: 3, 1: 5}, (1, 2)], [[(0, 4), (1, 1)]]])
    assert shop.options == [[[(0, 3), (1, 5)], [(1, 2)]], [[(0, 4), (1, 1)]]]
    with pytest.raises(shopgap.InputError, match="options"):
        _ = shop.times


@pytest.mark.parametrize(
    ("keywords", "field", "expected"),
    [
        ({"shop": "open"}, "shop", "open"),
        ({"any_order": True}, "shop", "job"),
        ({"objective": "flowtime"}, "objective", "flowtime"),
        ({"buffer": 0}, "buffers", [0, 0]),
        ({"buffer": "70%"}, "buffers", [2, 2]),
        ({"buffer": np.array([1, math.inf])}, "buffers", [1, None]),
        ({"buffer": [None, 3]}, "buffers", [None, 3]),
        ({"no_wait": np.True_}, "no_wait", [True] * 3),
        ({"no_wait_jobs": [0, "J3"]}, "no_wait", [True, False, True]),
        ({"no_wait_jobs": [0], "job_names": ["3", "2", "1"]}, "no_wait", [True, False, False]),
        ({"no_wait_jobs": ['-a,"b'], "job_names": ["x", '-a,"b', "y"]}, "no_wait", [False, True, False]),
        ({"no_idle": True}, "no_idle", [True, True]),
        ({"no_idle_machines": [1]}, "no_idle", [False, True]),
        ({"no_swaps": True, "buffer": 0, "shop": "job"}, "no_swaps", True),
        ({"levels": 2, "machine_names": ["Oven"]}, "routes", [[0, 0]] * 3),
        ({"factories": 2}, "factories", 2),
        ({"stages": [2, 1], "machine_names": ["Saw", "Drill"]}, "machine_names", ["Saw.1", "Saw.2", "Drill"]),
        ({"stages": [2, 1], "setups": [SETUPS, None]}, "setups", [SETUPS, SETUPS, [[0] * 3] * 3]),
        ({"release": [1, 0.5, 0]}, "release", [1, 0.5, 0]),
        ({"due": np.array([9, 8, 7]), "objective": "tardiness"}, "due", [9, 8, 7]),
        ({"due": {"J2": 4}}, "due", [None, 4, None]),
        ({"due_factor": 1.5, "release": [10, 0, 0], "objective": "tardy-jobs"}, "due", [17, 9, 13]),
        ({"weights": {2: 5.0}}, "weights", [1, 1, 5]),
        ({"setups": np.array(SETUPS)}, "setups", [SETUPS, SETUPS]),
        ({"setups": {"M2": SETUPS}}, "setups", [[[0] * 3] * 3, SETUPS]),
        ({"first_setups": [1, 2, 3]}, "first_setups", [[1, 2, 3]] * 2),
        ({"first_setups": [[1, 2, 3], [4, 5, 6]]}, "first_setups", [[1, 2, 3], [4, 5, 6]]),
        ({"rows": "machines"}, "times", [[3, 5, 2], [2, 1, 7]]),
        ({"machine_names": pd.Series(["Saw", "Drill"])}, "machine_names", ["Saw", "Drill"]),
        ({"name": "-week 1"}, "name", "-week 1"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*changes nothing")
def test_each_keyword_reaches_the_problem_that_is_solved(keywords, field, expected):
    assert getattr(shopgap.solve(TIMES, **keywords).instance, field) == expected


def test_each_flag_that_shapes_a_problem_has_a_keyword():
    usage = run("export", ["--help"]).text()
    flags = re.findall(r"(?m)^      --([\w-]+)", usage[usage.index("      --instance") :])
    assert len(flags) > 20
    assert {flag.replace("-", "_") for flag in flags} <= Problem.__optional_keys__


def test_series_go_by_their_labels():
    due = pd.Series({"Bed": 30, "Chair": 10, "Desk": 20})
    assert shopgap.read(PLAN, due=due).due == [10, 20, 30]
    assert shopgap.read(PLAN, due=pd.Series([1, 2, 3])).due == [1, 2, 3]
    shuffled = pd.DataFrame(TIMES, columns=["M1", "M2"]).iloc[[2, 0, 1]]
    assert shopgap.read(shuffled, due=pd.Series([10, 20, 30])).due == [30, 10, 20]
    setups = pd.DataFrame(SETUPS, index=PLAN.index, columns=PLAN.index).iloc[[2, 0, 1], [1, 2, 0]]
    assert shopgap.read(PLAN, setups=setups).setups[0] == SETUPS


def test_column_that_is_no_machine_is_named_in_a_warning():
    frame = PLAN.assign(Due=[9, 8, 7])
    with pytest.warns(shopgap.ShopWarning, match="Due") as caught:
        assert shopgap.read(frame).times == TIMES
    assert caught[0].filename == __file__
    assert shopgap.read(frame, objective="tardiness").due == [9, 8, 7]


@pytest.mark.parametrize(
    ("source", "keywords", "message"),
    [
        ([], {}, "empty"),
        ([3, 2], {}, "row 0"),
        ([[3, 2], [1]], {}, "row 1 has 1 durations"),
        ([[3, math.nan]], {}, r"\[0\]\[1\] is nan"),
        ([[3, math.inf]], {}, "finite"),
        ([[3, None]], {}, "None"),
        ([[3, "2"]], {}, "'2'"),
        ([[3, True]], {}, "True"),
        ([[3, -1]], {}, "-1"),
        ([[1 / 3]], {}, "decimals"),
        ([{3, 2}], {}, "a list or an array"),
        (np.ones((2, 3, 2)), {}, "3 dimensions"),
        (np.ma.masked_equal(TIMES, 5), {}, "masked"),
        (np.array(TIMES, dtype="timedelta64[m]"), {}, "finite number"),
        (PLAN.replace(5, math.nan), {}, "NaN"),
        (PLAN.astype("timedelta64[s]"), {}, "spans of time"),
        (PLAN.stack().to_frame(), {}, "levels of labels"),
        (pd.DataFrame(TIMES, columns=["10", "20"]), {"rows": "jobs"}, "name every column"),
        (pd.DataFrame(TIMES, index=["7", "2", "9"]), {"rows": "jobs"}, "name every column"),
        (pd.DataFrame(TIMES).assign(due=9), {}, "name every column"),
        (PLAN.assign(**{"Unnamed: 0": [4, 0, 2]}), {}, "name every column"),
        (PLAN["Saw"], {}, "a list of jobs"),
        ({"Saw": [1, 2]}, {}, "instance JSON"),
        ("missing.txt", {}, "missing.txt"),
        ([[(1, 3), (2, 2)]], {}, "count from 0"),
        ([[(0, 3), 2]], {}, "a pair"),
        (TIMES, {"routes": [[0, 1]]}, "a row for each job"),
        ("ta001", {"routes": [[0, 1]]}, "plain matrix"),
        (TIMES, {"zeros": "skip"}, "for reading a file"),
        (TIMES, {"buffer": 0.5}, "whole number"),
        (TIMES, {"buffer": True}, "True"),
        (TIMES, {"buffer": []}, "capacity"),
        (TIMES, {"buffer": ""}, "buffer"),
        (TIMES, {"objective": ""}, "objective"),
        (TIMES, {"objective": "tardiness"}, "due"),
        (TIMES, {"no_wait": [0]}, "True or False"),
        (TIMES, {"no_wait_jobs": [True, False, True]}, "True"),
        (TIMES, {"no_wait_jobs": [-1]}, "index from 0"),
        (TIMES, {"no_wait_jobs": [3]}, "neither"),
        (TIMES, {"due": [1, 2]}, "expected 3"),
        (TIMES, {"due": [1, 2, 3], "due_factor": 2}, "only one"),
        (TIMES, {"due": {0: 1, "J1": 2}}, "twice"),
        (TIMES, {"due": {3: 1}}, "from 0 to 2"),
        (TIMES, {"due": pd.Series([1, 2, 3], index=[2, 0, 1])}, "to_numpy"),
        (TIMES, {"weights": [1, 0.5, 1]}, "whole number"),
        (TIMES, {"setups": [[0, 1], [1, 0]]}, "expected 3"),
        (TIMES, {"no_idle": True, "setups": SETUPS}, "idle"),
    ],
)
def test_refusals(source, keywords, message):
    with pytest.raises(shopgap.InputError, match=message):
        shopgap.read(source, **keywords)


@pytest.mark.parametrize("keywords", [{"due": [1, 2, 3]}, {"due_factor": 2}, {"weights": [1, 2, 3]}])
def test_data_that_the_objective_does_not_count_gets_a_warning(keywords):
    with pytest.warns(shopgap.ShopWarning, match="changes nothing for makespan"):
        shopgap.solve(TIMES, **keywords)


def test_unknown_keyword_is_refused_even_with_none():
    with pytest.raises(TypeError, match="'buffers'"):
        shopgap.solve(TIMES, buffers=None)


@pytest.mark.parametrize("name", ["-", "--json", 'it\'s "a" file.json'])
def test_any_name_of_a_file(name):
    shopgap.read(TIMES, buffer=1).save(name)
    assert shopgap.read(name).buffers == shopgap.read(Path(name)).buffers == [1, 1]


def test_instance_of_a_file_is_picked_by_index():
    for name in "ab":
        shopgap.read(TIMES, name=name).save(name)
    Path("both.json").write_text(json.dumps([json.loads(Path(name).read_text()) for name in "ab"]))
    assert shopgap.read("both.json", instance=1).name == shopgap.read("both.json", instance="b").name == "b"


def test_copy_keeps_the_rules_that_are_not_named():
    first = shopgap.read("ta001", buffer=1, no_wait_jobs=[0], weights=range(1, 21))
    second = shopgap.read(first, no_wait_jobs=[], release=range(20))
    assert (second.name, second.buffers, second.weights) == ("ta001", first.buffers, first.weights)
    assert first.no_wait[0] and not any(second.no_wait)
    assert shopgap.read(first, buffer=math.inf).buffers == [None] * 5


@pytest.mark.parametrize("change", [lambda shop: shop.times[0].reverse(), lambda shop: setattr(shop, "buffer", 1)])
def test_change_in_place_is_not_ignored(change):
    shop = shopgap.read(TIMES)
    change(shop)
    with pytest.raises(shopgap.InputError, match="changed in place"):
        shopgap.solve(shop)
