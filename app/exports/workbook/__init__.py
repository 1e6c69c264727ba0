"""The plan as a workbook: for the planner, for the ERP, and a work list for each machine, resource and person."""

from __future__ import annotations

from typing import BinaryIO

from app.exports.workbook.cells import TITLE
from app.exports.workbook.loads import loads_table
from app.exports.workbook.lots import Lots
from app.exports.workbook.materials import materials_table
from app.exports.workbook.operations import Operations
from app.exports.workbook.people import staff_table
from app.exports.workbook.summary import summary
from app.exports.workbook.work_lists import WorkSheets
from app.exports.xlsx import Cell, open_book
from app.reporting.floor import Floor
from app.reporting.loads import Loads
from app.reporting.rows import Report
from app.reporting.work_lists import work_lists
from app.schemas.schedule import Search

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def write_xlsx(report: Report, file: BinaryIO, *, job_id: str, name: str | None, search: Search | None) -> None:
    lots, floor = Lots(report), Floor(report)
    operations, loads = Operations(floor), Loads(floor)
    sheets = WorkSheets(floor, operations, loads)
    with open_book(file, footer=f"Job {job_id}") as book:
        book.add("Summary", summary(floor, lots, operations.materials, job_id, name, search))
        book.add_table("Lots", lots.table(operations.own))
        book.add_table("Dispatch list", operations.dispatch_list())
        book.add_table("Steps", operations.steps())
        if floor.request.materials:
            book.add_table("Materials", materials_table(floor, operations.materials))
        if floor.people:
            book.add_table("Staff", staff_table(floor))
        if floor.load.any():
            book.add_table("Loads", loads_table(floor, loads))
        for work in work_lists(floor):
            if len(work.operation):
                book.add_table(work.id, sheets.table(work), above=[[Cell(work.id, TITLE)]], filtered=False)
