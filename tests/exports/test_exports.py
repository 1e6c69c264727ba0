from dataclasses import replace
from datetime import datetime

import pytest
from python_calamine import CalamineWorkbook

from app.schemas.schedule import Operation
from tests.exports.factory import csv_rows, workbook, xlsx
from tests.translate.bodies import document, shop, shop_with_shifts, solved
from tests.translate.plain import assert_sound

GA = {"algorithm": "ga", "max_evaluations": 1}
FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1"]
TEXTS = ["Fräse 旋盤 🛠", 'a,"b"\nc', "007", "{=1}", "http://erp.test/", "<r>&</t></r>", "_x0041_", "bell\a\r"]
TITLES = ["lots", "History", "'a/b:[c]?'", "🛠" * 20]


@pytest.fixture(scope="module")
def winter_to_summer():
    """Three sub-lots of 7.5 hours, on shifts of 8, across the night in which the clocks go forward."""
    lot = {"quantity": 3, "sublots": 3, "fixture": "F", "due_at": "2027-03-26", "tardiness_cost": 2}
    machine, step = {"setup_time": 0.5, "hourly_cost": 10}, {"unit_time": 7.5, "name": "Drehen"}
    return solved(
        shop_with_shifts(("09:00", "17:00"), start_at="2027-03-26", lot=lot, machine=machine, step=step, solver=GA)
    )


def named(text):
    lot, step = {"id": text, "fixture": text}, {"machine": text, "name": text}
    return solved(shop(machine={"id": text}, lot=lot, step=step, solver=GA))[0]


def test_csv_has_an_operations_fields_and_local_times(winter_to_summer):
    rows = csv_rows(winter_to_summer[0])
    assert list(rows[0]) == list(Operation.model_fields)[:14]
    assert [(row["setup_time"], row["end"], row["start_at"]) for row in rows] == [
        ("0.5", "17.0", "2027-03-26 09:30:00"),
        ("0.0", "87.5", "2027-03-29 09:00:00"),
        ("0.0", "111.0", "2027-03-29 16:30:00"),
    ]


def test_csv_without_a_clock_has_no_timestamps():
    [row] = csv_rows(solved(shop(solver=GA))[0])
    assert ",".join(row.values()) == "A,1,1,,M1,,1,0.0,0.0,0.0,1.0"


@pytest.mark.parametrize("text", FORMULAS + TEXTS)
def test_text_stays_text_in_csv(text):
    [row] = csv_rows(named(text))
    assert {row[name] for name in ("lot", "name", "machine", "fixture")} == {"'" * (text in FORMULAS) + text}


@pytest.mark.parametrize("text", FORMULAS + TEXTS + TITLES)
def test_text_stays_text_in_a_workbook(text):
    report = named(text)
    book = workbook(report, name=text)
    cells = [book["Summary"]["B1"], book["Lots"]["A2"], *(book["Dispatch list"][f"{column}2"] for column in "ABEF")]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}
    # Unlike openpyxl, this reader undoes Excel's own escapes.
    book = CalamineWorkbook.from_filelike(xlsx(report, name=text))
    summary, lots, dispatch, steps, work = (book.get_sheet_by_index(index).to_python() for index in range(5))
    assert {summary[0][1], lots[1][0], *dispatch[1][:2], *dispatch[1][4:6], steps[1][0], work[0][0]} == {text}
    title = book.sheet_names[4]
    assert len(title.encode("utf-16-le")) <= 62 and not set(title) & set("[]:*?/\\'")
    assert title.casefold() not in ("lots", "history")


def test_a_workbook_has_real_dates_and_numbers(winter_to_summer):
    book = workbook(*winter_to_summer)
    summary = {row[0]: row[1:] for row in book["Summary"].values}
    assert (summary["End"][0], summary["Total cost"][0]) == (datetime(2027, 3, 30, 16), 306)
    assert summary["M1"] == (1, 22.5, 0.5, 1, 5)
    dates = (datetime(2027, 3, 26), datetime(2027, 3, 26), datetime(2027, 3, 30, 16))
    assert list(book["Lots"].values)[1] == ("A", 3, 3, "3 \u00d7 1", *dates, 87, 0, 301, 0)
    first = dict(zip(*list(book["Dispatch list"].values)[:2], strict=True))
    assert (first["Setup start"], first["Setup time (hours)"]) == (datetime(2027, 3, 26, 9), 0.5)
    assert book["Dispatch list"].auto_filter.ref == "A1:K4"


def test_a_workbook_without_a_clock_counts_in_the_requests_unit():
    heading, row = workbook(solved(shop(time_unit="minute", solver=GA))[0])["Lots"].values
    lot = dict(zip(heading, row, strict=True))
    assert (lot["Due (minutes)"], lot["Completion (minutes)"]) == (None, 1)


def test_tables_that_can_be_read_only_once_will_do(winter_to_summer):
    report = winter_to_summer[0]

    def once():
        names = ("lots", "sublots", "operations", "machines", "closed", "holds")
        return replace(report, **{name: iter(list(getattr(report, name))) for name in names})

    assert document(once()) == document(report)
    assert [list(sheet.values) for sheet in workbook(once())] == [list(sheet.values) for sheet in workbook(report)]


def test_batches_join_up(monkeypatch):
    monkeypatch.setattr("app.exports.columns._BATCH", 7)
    monkeypatch.setattr("app.reporting.rows._BATCH", 11)
    request = shop_with_shifts(
        ("09:00", "17:00"), lot={"quantity": 550, "sublots": 550}, step={"unit_time": 0.1}, solver=GA
    )
    request["machines"] = [{"id": "idle"}, *request["machines"], {"id": "spare"}]
    request["lots"].append(request["lots"][0] | {"id": "B", "fixture": "F", "due": 9})
    report, _ = solved(request)
    assert_sound(request, document(report))
    assert len(csv_rows(report)) == workbook(report)["Dispatch list"].max_row - 1 == 1100


def test_a_dispatch_list_too_long_for_a_sheet_goes_on_in_the_next(winter_to_summer, monkeypatch):
    monkeypatch.setattr("app.exports.xlsx.package._ROWS_A_SHEET", 2)
    sheets = workbook(*winter_to_summer).worksheets[2:4]
    assert [(sheet.title, sheet.max_row) for sheet in sheets] == [("Dispatch list", 3), ("Dispatch list 2", 2)]
