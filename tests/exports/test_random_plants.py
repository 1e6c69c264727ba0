"""All forms of a random plant's plan tell the same story, and count nothing twice."""

import contextlib
from collections import Counter

import pytest

from app.reporting.report import build_report
from app.schemas.schedule import Schedule
from solver import NoPlan, solve
from solver.model.materials import demands
from tests.exports.factory import csv_rows, workbook
from tests.exports.test_factory import lanes, pick, published, table, work_lists
from tests.random_plants.plants import random_plant
from tests.translate.bodies import document, translated

SEEDS = range(20)


def stretches(items):
    return Counter(
        (item["lot"], item["sublot"], item["step"], *each.values()) for item in items for each in item["staff"]
    )


def assert_forms_agree(translation, plan):
    report, request = build_report(translation, plan), translation.request
    schedule, chart, book = published(Schedule, document(report)), lanes(report), workbook(report)
    operations, items = schedule["operations"], {"machine": [], "resource": [], "person": []}
    for work in work_lists(report)["lists"]:
        items[work["kind"]] += [item for day in work["days"] for item in day["items"]]
    fields = ("lot", "sublot", "step", "load", "start")
    assert Counter(pick(items["machine"], *fields)) == Counter(pick(operations, *fields))
    assert pick(csv_rows(report), "lot") == pick(operations, "lot")

    if request.people:
        assert stretches(items["person"]) == stretches(items["machine"]) == stretches(operations)
        assert sum(len(person["assignments"]) for person in chart["people"]) == stretches(operations).total()
        assert len(table(book["Staff"])) == stretches(operations).total()
    loads = {(each["machine"], each["load"]) for each in operations if "load" in each}
    assert loads == {
        (machine["id"], each["load"]) for machine in chart["machines"] for each in machine.get("loads", ())
    }
    for resource in chart["resources"]:
        for hold in resource["holds"]:
            meanwhile = (each["amount"] for each in resource["holds"] if each["start"] <= hold["start"] < each["end"])
            assert sum(meanwhile) <= resource["capacity"] + 1e-6

    for material, demand in zip(request.materials or (), demands(translation.problem), strict=True):
        uses = [use for item in items["machine"] for use in item.get("uses", ()) if use["material"] == material.id]
        assert sum(use["quantity"] for use in uses) == pytest.approx(demand)
        missing = sum(each["quantity"] for each in schedule["shortages"] if each["material"] == material.id)
        short = sum(use["quantity"] for use in uses if use["short"])
        assert short >= missing - 1e-6 and bool(short) == bool(missing)
    return schedule


def test_all_forms_agree():
    seen = Counter()
    for seed in SEEDS:
        translation = translated(random_plant(seed, evaluations=50))
        with contextlib.suppress(NoPlan):
            schedule = assert_forms_agree(translation, solve(translation.problem, translation.options(1)).plan)
            seen.update(name for each in (schedule, *schedule["operations"]) for name, value in each.items() if value)
    assert seen["staff"] and seen["load"] and seen["shortages"]
