import functools
import html
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import shopgap

TIMES = [[5, 3, 1], [4, 4, 2], [1, 5, 6]]


def test_functions_run_beside_methods_and_resume():
    seeds = []

    def mine(shop, seed):
        seeds.append(seed)
        return range(shop.jobs)

    def again(runs):
        shops = ["ta001", np.array(TIMES)]
        return shopgap.bench(shops, [mine, "neh"], dir="study", runs=runs, buffers=[0, None], time_limit=600)

    assert again(1).done == 8
    study = again(2)
    assert (study.done, study.failed, study.missing, seeds) == (16, 0, 0, [1] * 4 + [2] * 4)
    runs = study.to_frame().query("instance == 'ta001' and buffer == 'inf' and seed == 2")
    assert dict(zip(runs["method"], runs["objective"], strict=True)) == {"neh": 1286, "mine": 1448}


def test_another_python_resumes_but_an_edited_function_does_not():
    script = "import shopgap; print(shopgap.bench('ta001', lambda s: %s, dir='study', runs=%d, time_limit=600).done)"
    for runs in 1, 2:
        command = [sys.executable, "-c", script % ("sorted(range(20), key=lambda j: str(j) in {'1', '7', 'x'})", runs)]
        assert subprocess.check_output(command, text=True) == f"{runs}\n"
    with pytest.raises(shopgap.InputError, match="heuristic"):
        shopgap.bench("ta001", lambda shop: range(20), dir="study", time_limit=600)


def test_arguments_of_a_partial_count_as_its_code():
    def turn(shop, by):
        return np.roll(range(shop.jobs), by)

    assert shopgap.bench("ta001", functools.partial(turn, by=1), dir="study").done == 1
    with pytest.raises(shopgap.InputError, match="heuristic"):
        shopgap.bench("ta001", functools.partial(turn, by=2), dir="study")


def test_failure_is_stored_with_its_traceback():
    with pytest.warns(shopgap.ShopWarning, match="ZeroDivisionError"):
        study = shopgap.bench("ta001-ta002", {"broken": lambda shop: 1 / 0}, dir="study")
    assert study.failed == 2 and "1 / 0" in study.failures[0]


def test_improvements_make_a_curve():
    def mine(shop, improved):
        improved([0, 1, 2])
        improved([2, 1, 0])
        return [2, 1, 0]

    shopgap.bench({"small": TIMES}, mine, dir="study")
    [log] = Path("study/runs").iterdir()
    [run] = pd.read_json(log, lines=True).query("method == 'mine'")["curve"]
    assert [point[1] for point in run] == [24, 15]


def test_rules_apply_once_and_names_stay_text():
    shops = {"-<b>": TIMES, "NA": shopgap.read(TIMES[:2], weights=[2, 3])}
    study = shopgap.bench(shops, {"best": "exact"}, dir="-study", stages=2, objective="flowtime", time_limit=600)
    report = shopgap.report(study, output="tables.tex")
    optima = {name: shopgap.solve(shop, stages=2, objective="flowtime").objective for name, shop in shops.items()}
    assert report.to_frame().set_index("instance")["objective"].to_dict() == optima
    assert "best" in str(report) and "\\toprule" in Path("tables.tex").read_text()
    assert "-<b>" not in report.html and html.escape(report.html) in report._repr_html_()


def test_list_of_arrays_with_two_machines():
    study = shopgap.bench([np.ones((3, 2)), np.ones((4, 2))], "neh", dir="study")
    assert study.to_frame().set_index("instance")["objective"].to_dict() == {"instance-0": 4, "instance-1": 5}


def test_grid():
    study = shopgap.bench("ta011", "ig", dir="study", params={"d": range(2, 4)}, iterations=1)
    assert set(shopgap.report(study, methods="ig", only="gap").to_frame()["method"]) == {"ig d=2", "ig d=3"}


@pytest.mark.parametrize(
    ("instances", "keywords", "message"),
    [
        (TIMES, {}, "dict by name"),
        ([[(0, 3), (1, 2)], [(1, 4), (0, 1)]], {}, "dict by name"),
        ([TIMES], {"rows": "machines"}, "shopgap.read"),
        ("ta001", {"methods": [lambda shop: [], lambda shop: []]}, "two methods"),
        ("ta001", {"methods": {"a b": lambda shop: []}}, "name"),
        ("ta001", {"methods": lambda shop: [], "parallel": 2}, "at a time"),
        ("ta001", {"methods": lambda shop: [], "params": {"d": 1}}, "none of the methods"),
    ],
)
def test_refusals(instances, keywords, message):
    with pytest.raises(shopgap.InputError, match=message):
        shopgap.bench(instances, dir="study", **keywords)


def test_report_of_own_values():
    runs = pd.DataFrame({"instance": ["small"], "objective": [24], "sequence": [np.arange(3)]})
    [row] = shopgap.report(shopgap.read(TIMES, name="small"), runs=runs).to_frame().itertuples()
    assert (row.lower_bound, row.status) == (15, "feasible")
    with pytest.raises(shopgap.FaultError, match="below"):
        shopgap.report(runs=pd.DataFrame({"instance": ["ta001"], "objective": [1000]}), output="report.md")
    assert "1000" in Path("report.md").read_text()


def test_report_of_one_result():
    report = shopgap.report(shopgap.solve(TIMES))
    assert len(report.to_frame()) == 9 and "<svg" in report.html
