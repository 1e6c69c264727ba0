"""The plan as a workbook: for the planner, for the ERP, and a work list for each machine and resource."""

from __future__ import annotations

from typing import BinaryIO

from app.exports.workbook.cells import TITLE
from app.exports.workbook.lots import Lots
from app.exports.workbook.operations import Operations
from app.exports.workbook.summary import summary
from app.exports.xlsx import Cell, open_book
from app.reporting.floor import Floor
from app.reporting.rows import Report
from app.schemas.schedule import Search

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def write_xlsx(report: Report, file: BinaryIO, *, job_id: str, name: str | None, search: Search | None) -> None:
    lots, floor = Lots(report), Floor(report)
    operations = Operations(floor)
    with open_book(file, footer=f"Job {job_id}") as book:
        book.add("Summary", summary(report, lots, job_id, name, search))
        book.add_table("Lots", lots.table(operations.own))
        book.add_table("Dispatch list", operations.dispatch_list())
        book.add_table("Steps", operations.steps())
        for work in floor.work_lists():
            if len(work.operation):
                book.add_table(work.id, operations.work_list(work), above=[[Cell(work.id, TITLE)]], filtered=False)
