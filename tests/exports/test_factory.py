"""What a factory's rules add to the answer, the exports, the lanes and the work lists."""

import copy
import json
from datetime import datetime

import numpy as np
import pytest

from app.exports.lanes import lanes_json
from app.exports.work_lists import work_lists_json
from app.reporting.floor import Floor
from app.reporting.no_plan import explain
from app.reporting.report import build_report
from app.reporting.work_lists import work_lists as lists_of
from app.schemas.floor import Lanes, WorkLists
from app.schemas.schedule import Schedule
from solver import NoPlan, Plan
from tests.exports.factory import FACTORY, PLAN, csv_rows, factory_report, hours, workbook
from tests.translate.bodies import document, shop, translated


@pytest.fixture(scope="module")
def report():
    return factory_report()


def published(schema, answer):
    """The answer, which must have its schema's fields and no others."""
    assert schema.model_validate(answer).model_dump(mode="json", exclude_none=True) == answer
    return answer


def lanes(report):
    return published(Lanes, json.loads(b"".join(lanes_json(report, "job-1"))))


def work_lists(report):
    floor = Floor(report)
    return published(WorkLists, json.loads(b"".join(work_lists_json(floor, lists_of(floor), "job-1"))))


def pick(items, *names):
    return [tuple(item.get(name) for name in names) for item in items]


def table(sheet, headings=1):
    head, *rows = list(sheet.values)[headings - 1 :]
    return [dict(zip(head, row, strict=True)) for row in rows]


def monday(hour, minute=0):
    return datetime(2027, 1, 4, hour, minute)


def test_the_schedule_has_what_the_request_asks_for(report):
    """Holding: 0.1 x (2 units x 2.5 h + 4 x 12 h). Run: 8 h x 0.1. Tardiness: 3 units x 10 h."""
    schedule = published(Schedule, document(report))
    costs = {"earliness": 0, "tardiness": 30, "setup": 10, "transfer": 0, "holding": 5.3, "run": 0.8}
    assert schedule["costs"] == costs | {"total": 46.1, "objective": 46.1}
    part, assembly = schedule["lots"]
    assert (part["quantity"], part["costs"]["holding"], assembly["costs"]["holding"]) == (6, 5.3, 0)
    assert pick(schedule["lots"], "metadata") == [(FACTORY["lots"][1]["metadata"],), (None,)]
    assert pick(part["sublots"], "quantity", "first_step") == [(2, 2), (4, None)]
    operations = pick(schedule["operations"], "setup_end", "metadata")
    assert operations == [(9, {"Drawing": "007"}), (0.5, None), (17, None), (21.5, None)]
    assert schedule["operations"][3]["setup_end_at"] == "2027-01-04T21:30:00+01:00"


def test_a_plain_request_gains_no_field_whatever_the_plan_carries():
    one, none = hours(1), hours(0)
    plan = Plan(np.array([1]), none, none, none, none, one, setup_end=none, sizes=np.array([1]), portion=none)
    plain = build_report(translated(shop()), plan)
    text = json.dumps(document(plain))
    assert not [word for word in ("setup_end", "metadata", "first_step", "holding", '"run"', "change") if word in text]
    [work] = work_lists(plain)["lists"]
    assert [(list(day), len(day["items"])) for day in work["days"]] == [(["items"], 1)]
    assert pick(table(workbook(plain)["M1"], 2), "Order", "End (hours)", "To") == [("A", 1, "finished")]


def test_a_plan_with_nothing_left_is_empty_in_every_form():
    request = FACTORY | {"lots": FACTORY["lots"][:1]}
    nothing = np.zeros(0, np.int64)
    empty = build_report(translated(request), Plan(np.array([0]), *[nothing] * 8))
    schedule = published(Schedule, document(empty))
    assert pick([schedule], "lots", "operations", "makespan") == [([], [], 0)]
    assert (schedule["costs"]["total"], csv_rows(empty)) == (0, [])
    assert [(sheet.title, sheet.max_row) for sheet in workbook(empty).worksheets[1:]] == [
        ("Lots", 1),
        ("Dispatch list", 1),
        ("Steps", 1),
    ]
    assert pick(lanes(empty)["resources"], "holds", "utilisation") == [([], 0)] * 2
    assert pick(work_lists(empty)["lists"], "days") == [([],)] * 5


def test_csv_puts_new_columns_last(report):
    first = csv_rows(report)[0]
    assert list(first.items())[14:] == [
        ("setup_end", "9.0"),
        ("setup_end_at", "2027-01-04 09:00:00"),
        ("Customer", "'=ACME"),
        ("Step (lot)", "of the lot"),
        ("Drawing", "007"),
    ]


def test_a_steps_code_stands_in_every_form_and_stays_text():
    request = copy.deepcopy(FACTORY)
    request["lots"][1]["route"][0]["code"], request["lots"][1]["route"][1]["code"] = "010", "=20"
    coded = build_report(translated(request), PLAN)
    by_machine = [("010",), ("=20",), ("=20",), (None,)]
    assert pick(published(Schedule, document(coded))["operations"], "code") == by_machine
    assert [row["code"] for row in csv_rows(coded)] == ["010", "'=20", "'=20", ""]
    assert pick(work_lists(coded)["lists"][1]["days"][0]["items"], "code") == by_machine[1:]
    book = workbook(coded)
    assert pick(table(book["Dispatch list"]), "Code") == by_machine
    assert pick(table(book["Steps"]), "Order", "Code") == [("PART", "010"), ("PART", "=20"), ("ASSY", None)]
    assert pick(table(book["setter"], 2), "Step", "Code") == [(1, "010")]


def test_without_codes_no_form_has_a_column_for_them(report):
    assert "code" not in json.dumps([document(report), work_lists(report), csv_rows(report)])
    assert not [sheet.title for sheet in workbook(report) for row in sheet.values if "Code" in row]


def test_keys_beyond_the_limit_share_a_column(report, monkeypatch):
    monkeypatch.setattr("app.exports.metadata._MOST_KEYS", 1)
    assert pick(csv_rows(report)[:1], "Customer", "metadata") == [("'=ACME", '{"Step": "of the lot"}')]


def test_lanes_tell_downtime_and_overtime_apart_and_say_who_holds_what(report):
    found = lanes(report)
    press, (setter, fitter) = found["machines"][0], found["resources"]
    assert pick(press["overtime"], "start", "end") == [(16, 18)]
    assert pick(press["downtime"], "start", "end") == [(18, 20), (33, 34)]
    assert pick(setter["closed"], "start", "end") == [(0, 8), (16, 32)]
    assert pick(setter["holds"], "lot", "sublot", "machine", "during", "start", "end") == [
        ("PART", 2, "press", "setup", 8, 9)
    ]
    assert pick(fitter["holds"], "start", "end") == [(0, 0.5), (0.5, 2.5), (17, 21), (21, 21.5), (31, 34)]
    assert (setter["utilisation"], fitter["utilisation"]) == (1 / 10, 0.5 * 10 / 32)
    assert found["takes"] == [{"lot": "ASSY", "step": 1, "from_lot": "PART", "per_unit": 2, "lag": 0}]
    assert found["due_days"] == {"ASSY": "2027-01-04"}


def test_work_lists_go_by_the_day_on_which_work_begins(report):
    found = work_lists(report)
    assert (found["lot_columns"], found["step_columns"]) == (["Customer", "Step"], ["Drawing"])
    days = {work["id"]: {day["day"]: day["items"] for day in work["days"]} for work in found["lists"]}
    assert list(days) == ["press", "bench", "idle", "setter", "fitter"]
    assert pick(days["press"]["2027-01-04"], "goes_to", "feeds", "metadata") == [("bench", None, {"Drawing": "007"})]
    assert pick(days["bench"]["2027-01-04"], "lot", "comes_from", "takes_from", "feeds") == [
        ("PART", "press", None, ["ASSY"]),
        ("PART", "press", None, ["ASSY"]),
        ("ASSY", None, ["PART"], None),
    ]
    assert {day: pick(items, "lot", "during") for day, items in days["fitter"].items()} == {
        "2027-01-04": [("PART", "both"), ("PART", "run"), ("ASSY", "setup")],
        "2027-01-05": [("ASSY", "run")],
    }


def test_the_workbook_has_a_sheet_to_print_for_each_who_has_work(report):
    book = workbook(report)
    assert book.sheetnames[4:] == ["press", "bench", "setter", "fitter"]
    assert table(book["press"], 2) == [
        {"Day": monday(0), "Order": "PART", "Sub-lot": 2, "Step": 1, "Name": "Blank", "Quantity": 4}
        | {"Setup (hours)": 1, "Setup start": monday(8), "Start": monday(9), "End": monday(17)}
        | {"From": None, "To": "bench", "Customer": "=ACME", "Step (lot)": "of the lot", "Drawing": "007"}
    ]
    assert pick(table(book["bench"], 2), "From", "Takes", "To")[1:] == [
        ("press", None, "into ASSY"),
        (None, "PART", "finished"),
    ]
    assert pick(table(book["setter"], 2), "Machine", "Needed for", "Start", "End") == [
        ("press", "setup", monday(8), monday(9))
    ]
    sheet = book["bench"]
    assert [cell.number_format for cell in sheet[5][6:8]] == ["hh:mm", "ddd d mmm hh:mm"]
    assert (sheet.print_title_rows, sheet.sheet_properties.pageSetUpPr.fitToPage) == ("$1:$2", True)
    assert (sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight, sheet.page_setup.paperSize) == (1, 0, None)


def test_a_row_of_a_work_list_is_as_high_as_its_text_wraps():
    lots = [
        FACTORY["lots"][0],
        FACTORY["lots"][1] | {"metadata": {"Note": "handle with care " * 4}},
        FACTORY["lots"][2],
    ]
    rows = workbook(build_report(translated(FACTORY | {"lots": lots}), PLAN))["bench"].row_dimensions
    assert [rows[number].height for number in (3, 4, 5)] == [48, 48, 18]


def test_the_steps_sheet_joins_a_steps_sublots(report):
    steps = table(workbook(report)["Steps"])
    assert pick(steps, "Order", "Step", "Machine", "Quantity", "First start", "Last end", "Drawing")[:2] == [
        ("PART", 1, "press", 4, monday(9), monday(17), "007"),
        ("PART", 2, "bench", 6, monday(0, 30), monday(21), None),
    ]


def test_the_workbook_leads_with_lateness_and_shows_a_due_day_as_that_day(report):
    book = workbook(report)
    top = [row[:3] for row in book["Summary"].values][1:6]
    assert (top[0][:2], top[1][:2], top[4]) == (("Late lots", 1), ("Lots on time", 1), ("ASSY", 10, monday(0)))
    assert [(cell.value, cell.number_format) for cell in book["Lots"]["F"][1:]] == [
        (datetime(2027, 1, 5), "yyyy-mm-dd hh:mm"),
        (monday(0), "yyyy-mm-dd"),
    ]
    assert [cell.fill.patternType for cell in book["Lots"]["A"][1:]] == [None, "solid"]


def test_no_plan_is_told_in_the_requests_names():
    translation = translated(shop(step={"name": "Mill", "pin": {"machine": "M1", "start": 2}}))
    error = explain(translation, NoPlan("pin_conflict", ((0, 0),)))
    assert error.code == "pin_conflict"
    assert 'lot "A", step 1 ("Mill"), pinned to "M1" at hour 2.' in error.detail
