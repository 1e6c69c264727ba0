"""What people, shared loads and materials add to the answer, the exports, the lanes and the work lists."""

import copy
import json
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from app.cli.display import Display
from app.cli.solve.outcome import show_outcome, without_operations
from app.exports import schedule_json
from app.reporting.report import build_report
from app.schemas.schedule import Schedule
from solver import HOUR, Plan
from solver.model.plan import STAFF
from tests.exports.factory import FACTORY, PLAN, csv_rows, factory_report, hours, workbook
from tests.exports.plant import ANN, BAR, PLANT, PLANT_PLAN, plant_report
from tests.exports.test_factory import lanes, pick, published, table, work_lists
from tests.translate.bodies import document, shop, translated


@pytest.fixture(scope="module")
def report():
    return plant_report()


def tuesday(hour):
    return datetime(2027, 1, 5, hour)


def items_of(report):
    return {work["id"]: [item for day in work["days"] for item in day["items"]] for work in work_lists(report)["lists"]}


def test_the_schedule_says_who_works_when_and_the_first_of_a_load_carries_its_setup(report):
    turned, first, second, alone = operations = published(Schedule, document(report))["operations"]
    assert pick(operations, "lot", "load", "setup_time", "setup_end") == [
        ("A", None, 1, 7),
        ("A", 1, 1, 33),
        ("B", 1, 0, 33),
        ("C", 2, 1, 37),
    ]
    assert pick(turned["staff"], "person", "skill", "during", "start", "end") == [
        (ANN, "turning", "setup", 6, 7),
        (ANN, "turning", "run", 7, 14),
        ("Bo", "turning", "run", 14, 22),
        (ANN, "turning", "run", 30, 32),
    ]
    assert pick(first["staff"], "skill", "start_at", "end_at") == [
        ("heat", "2027-01-05T08:00:00+01:00", "2027-01-05T09:00:00+01:00")
    ]
    assert (second["staff"], len(alone["staff"])) == ([], 1)


def test_a_load_counts_once_and_a_wait_for_people_not_at_all(report):
    schedule = document(report)
    assert pick(schedule["machines"], "run_time", "setups", "utilisation") == [(17, 1, 18 / 38), (4, 2, 6 / 38)]
    assert schedule["costs"]["run"] == 2 * 4
    [crane] = lanes(report)["resources"]
    assert pick(crane["holds"], "lot", "start", "end") == [("A", 32, 33), ("A", 33, 36), ("C", 36, 37), ("C", 37, 38)]
    assert crane["utilisation"] == 6 / 38


def test_a_shortage_is_listed_without_the_noise_of_floats(report):
    assert document(report)["shortages"] == [
        {"material": BAR, "quantity": 1.2, "arrival": 30, "arrival_at": "2027-01-05T06:00:00+01:00"}
    ]
    ample = build_report(translated(PLANT | {"materials": [{"id": "shaft"}, {"id": BAR, "on_hand": 7}]}), PLANT_PLAN)
    assert (document(ample)["shortages"], lanes(ample)["short_runs"]) == ([], [])
    assert ("Short materials", 0) in [row[:2] for row in workbook(ample)["Summary"].values]


def test_an_old_request_gains_no_field_whatever_the_plan_carries():
    plan = replace(PLAN, load=np.zeros(4, np.int64), staff=np.zeros(0, STAFF))
    old = build_report(translated(FACTORY), plan)
    text = json.dumps([document(old), lanes(old), work_lists(old), csv_rows(old)])
    assert not [word for word in ("staff", "load", "short", "people", "person", "uses") if word in text]
    assert workbook(old).sheetnames == workbook(factory_report()).sheetnames


def test_people_and_materials_that_nothing_needs_give_empty_lists():
    one, none = hours(1), hours(0)
    request = shop(people=[{"id": "Di"}], materials=[{"id": "oil"}], machine={"load_size": 1}, step={"unit_time": 0})
    idle = build_report(translated(request), Plan(np.array([1]), none, one, none, one, one))
    schedule = published(Schedule, document(idle))
    assert (pick(schedule["operations"], "staff", "setup_end", "load"), schedule["shortages"]) == ([([], 1, None)], [])
    assert (lanes(idle)["machines"][0]["loads"], lanes(idle)["people"][0]["assignments"]) == ([], [])
    assert (len(items_of(idle)["M1"]), items_of(idle)["Di"]) == (1, [])
    assert pick(csv_rows(idle), "load", "run_staff", "short_of") == [("", "", "")]
    assert workbook(idle).sheetnames[4:] == ["Materials", "Staff", "M1"]


def test_a_plant_with_nothing_left_is_empty_in_every_form():
    lot = copy.deepcopy(PLANT["lots"][0])
    lot["route"][1]["done"] = 4
    empty = build_report(translated(PLANT | {"lots": [lot]}), Plan(np.array([0]), *[np.zeros(0, np.int64)] * 8))
    assert (document(empty)["shortages"], csv_rows(empty), any(items_of(empty).values())) == ([], [], False)
    assert pick(lanes(empty)["people"], "assignments", "utilisation") == [([], 0)] * 3
    assert pick(table(workbook(empty)["Materials"]), "Used", "Left over") == [(0, 0), (0, 5)]


def test_csv_names_the_people_of_a_load_on_each_of_its_rows_and_keeps_names_text(report):
    rows = csv_rows(report)
    assert list(rows[0])[14:] == ["setup_end", "setup_end_at", "code", "load", "setup_staff", "run_staff", "short_of"]
    assert pick(rows, "lot", "load", "setup_staff", "run_staff", "short_of") == [
        ("A", "", "'=Ann", "'=Ann; Bo", ""),
        ("A", "1", "'=Ann", "", ""),
        ("B", "1", "'=Ann", "", ""),
        ("C", "2", "'=Ann", "", "'+bar"),
    ]


def test_lanes_have_each_persons_hours_and_work_and_each_loads_room(report):
    """Ann is there for 16 h. She sets up for 3, and gives half her attention to a run for 9."""
    found = lanes(report)
    ann, _, cy = found["people"]
    assert pick(found["people"], "utilisation") == [(7.5 / 16,), (4 / 8,), (0,)]
    assert pick(ann["assignments"], "lot", "machine", "skill", "during", "amount", "start", "end")[1:4] == [
        ("A", "lathe", "turning", "run", 0.5, 7, 14),
        ("A", "lathe", "turning", "run", 0.5, 30, 32),
        ("A", "oven", "heat", "setup", 1, 32, 33),
    ]
    assert (pick(cy["closed"], "start", "end"), pick(cy["downtime"], "start", "end")) == ([(0, 30)], [(6, 14)])
    assert pick(found["machines"], "load_size", "loads") == [
        (None, None),
        (12, [{"load": 1, "room": 4 + 3 * 2}, {"load": 2, "room": 2}]),
    ]
    assert found["short_runs"] == [{"material": BAR, "lot": "C", "sublot": 1, "step": 1}]


def test_a_run_is_short_if_it_starts_before_enough_has_really_come():
    """6.2 are used and 2.2 come at hour 36. "A" needs the 4 that are missing, and "C" stands behind it."""
    bar = {"id": BAR, "lead_time": 0, "receipts": [{"quantity": 2.2, "arrival": 36}]}
    late = build_report(translated(PLANT | {"materials": [{"id": "shaft"}, bar]}), PLANT_PLAN)
    assert pick(lanes(late)["short_runs"], "lot") == [("A",), ("C",)]


def test_a_running_sublot_takes_no_material():
    step = {"uses": [{"material": "oil", "per_unit": 2}], "running": [{"quantity": 1}]}
    request = shop(materials=[{"id": "oil", "lead_time": 0}], lot={"quantity": 3, "max_sublots": 1}, step=step)
    start, none = hours(0, 1), hours(0, 0)
    plan = Plan(np.array([2]), none, start, none, start, hours(1, 3), sizes=np.array([1, 2]), portion=np.array([0, 1]))
    running = build_report(translated(request), plan)
    assert pick(items_of(running)["M1"], "uses") == [(None,), ([{"material": "oil", "quantity": 4, "short": True}],)]
    assert pick(table(workbook(running)["Materials"]), "Used", "Missing") == [(4, 4)]


def test_a_machines_list_has_each_order_of_a_load_and_any_other_list_has_the_load_once(report):
    items = items_of(report)
    assert list(items) == ["lathe", "oven", "crane", ANN, "Bo", "Cy"]
    assert pick(items["oven"], "lot", "load", "load_room", "makes", "shares_load_with") == [
        ("A", 1, 10, None, None),
        ("B", 1, 10, "shaft", None),
        ("C", 2, 2, None, None),
    ]
    rest = [{"lot": "B", "sublot": 1, "step": 1, "quantity": 3}]
    assert pick(items["crane"], "lot", "during", "shares_load_with") == [("A", "both", rest), ("C", "both", None)]
    assert items["lathe"][0]["staff"] == document(report)["operations"][0]["staff"]
    assert items["lathe"][0]["uses"] == [{"material": BAR, "quantity": 4, "short": False}]


def test_a_load_stands_under_the_day_on_which_its_setup_begins():
    staff = PLANT_PLAN.staff[[4, 5]]
    staff["operation"], staff["start"][0], staff["end"][0] = (0, 2), 13 * HOUR, 14 * HOUR
    lots = [PLANT["lots"][0] | {"route": PLANT["lots"][0]["route"][1:]}, *PLANT["lots"][1:]]
    times = {name: getattr(PLANT_PLAN, name)[1:] for name in ("machine", "setup_time", "start", "end", "load")}
    plan = replace(PLANT_PLAN, **times, setup_start=hours(13, 33, 36), setup_end=hours(14, 33, 37), staff=staff)
    oven = work_lists(build_report(translated(PLANT | {"lots": lots}), plan))["lists"][1]
    assert [(day["day"], pick(day["items"], "lot")) for day in oven["days"]] == [
        ("2027-01-04", [("A",), ("B",)]),
        ("2027-01-05", [("C",)]),
    ]


def test_a_persons_list_has_each_stretch_of_work_on_its_own_day(report):
    ann = work_lists(report)["lists"][3]
    assert [[(item["part"], *pick(item["staff"], "start", "end")) for item in day["items"]] for day in ann["days"]] == [
        [("whole", (6, 7)), ("first", (7, 14))],
        [("last", (30, 32)), ("whole", (32, 33)), ("whole", (36, 37))],
    ]
    assert pick(items_of(report)["Bo"], "during", "amount", "part") == [("run", 0.5, "middle")]
    assert ["uses" in item for item in items_of(report)[ANN]] == [False, True, False, False, False]


def test_a_setup_that_leads_into_its_run_is_one_piece_of_a_persons_work():
    lathe = PLANT["machines"][0] | {"needs": [{"skill": "turning"}]}
    whole = build_report(translated(PLANT | {"machines": [lathe, PLANT["machines"][1]]}), PLANT_PLAN)
    first = items_of(whole)[ANN][0]
    assert (first["during"], first["part"], pick(first["staff"], "start", "end")) == (
        "both",
        "first",
        [(6, 7), (7, 14)],
    )


def test_the_workbook_leads_with_what_is_short(report):
    book = workbook(report)
    rows = [row[:4] for row in book["Summary"].values]
    assert rows[rows.index(("Short material", "Missing", "Assumed arrival", "Orders that need it")) + 1] == (
        (BAR, 1.2, tuesday(6), "C")
    )
    assert rows[-3] == (ANN, 7.5 / 16, 7.5, 16)
    columns = ("Material", "On hand", "Made", "Used", "Left over", "Missing", "Orders that need it")
    assert pick(table(book["Materials"]), *columns) == [
        ("shaft", 0, 3, 0, 3, None, None),
        (BAR, 5, 0, 6.2, 0, 1.2, "C"),
    ]
    assert {cell.data_type for sheet in book for row in sheet for cell in row if cell.value in (ANN, BAR)} == {"s"}


def test_the_workbook_has_the_staff_and_the_loads(report):
    book = workbook(report)
    assert book.sheetnames[4:] == ["Materials", "Staff", "Loads", "lathe", "oven", "crane", ANN, "Bo"]
    assert pick(table(book["Dispatch list"]), "Load", "Set up by", "Run by", "Short of") == [
        (None, ANN, f"{ANN}, Bo", None),
        (1, ANN, None, None),
        (1, ANN, None, None),
        (2, ANN, None, BAR),
    ]
    assert pick(table(book["Staff"]), "Person", "Load", "Attention", "At work (hours)")[2:] == [
        (ANN, None, 0.5, 1),
        (ANN, 1, 1, 1),
        (ANN, 2, 1, 1),
        ("Bo", None, 0.5, 4),
    ]
    assert pick(table(book["Loads"]), "Load", "Fixture", "Start", "Quantity", "Filled", "Orders") == [
        (1, "hard", tuesday(9), 7, 10 / 12, "A, B"),
        (2, "soft", tuesday(13), 2, 2 / 12, "C"),
    ]


def test_the_sheets_to_print_mark_each_load_and_each_handover(report):
    book = workbook(report)
    assert pick(table(book["oven"], 2), "Load", "Filled", "Order", "Uses", "To") == [
        (1, 10 / 12, "A", None, "finished"),
        (1, None, "B", None, "into shaft"),
        (2, 2 / 12, "C", f"2.2 \N{MULTIPLICATION SIGN} {BAR} (short)", "finished"),
    ]
    assert [cell.border.top.style for cell in book["oven"]["A"][2:]] == ["medium", "thin", "medium"]
    assert pick(table(book[ANN], 2), "Machine", "Loaded with", "Needed for", "Start", "End")[2:4] == [
        ("lathe", None, "run, last part", tuesday(6), tuesday(8)),
        ("oven", "B #1", "setup", tuesday(8), tuesday(9)),
    ]


def test_the_command_ends_with_what_is_short(report, capsys):
    show_outcome(without_operations(schedule_json(report, job_id="job-1", status="succeeded", search=None)), Display())
    lines = capsys.readouterr().out.splitlines()
    assert lines[-3].split() == [BAR, "1.2", "2027-01-05", "06:00"] and lines[-1].startswith("Short: 1 material.")
