"""A small factory with a plan that is written out, so that every figure in a test can be derived."""

import csv
import io

import numpy as np
import openpyxl

from app.exports import schedule_csv, write_xlsx
from app.reporting.report import build_report
from solver import HOUR, Plan
from tests.translate.bodies import BERLIN, WEEKDAYS, translated

FACTORY = BERLIN | {
    "calendars": [{"id": "days", "shifts": [{"days": WEEKDAYS, "start": "08:00", "end": "16:00"}]}],
    "resources": [{"id": "setter", "calendar": "days"}, {"id": "fitter", "downtime": [{"start": 4, "end": 6}]}],
    "machines": [
        {
            "id": "press",
            "calendar": "days",
            "setup_time": 1,
            "hourly_cost": 10,
            "run_cost": 0.1,
            "needs": [{"resource": "setter", "during": "setup"}],
            "overtime": [{"start": 15, "end": 19}],
            "downtime": [{"start": 18, "end": 20}, {"start": 33, "end": 40}],
        },
        {"id": "bench", "setup_time": 0.5, "needs": [{"resource": "fitter", "amount": 0.5}]},
        {"id": "idle"},
    ],
    "lot_defaults": {"max_sublots": 1},
    "lots": [
        {"id": "DONE", "quantity": 1, "route": [{"machine": "bench", "unit_time": 1, "done": 1}]},
        {
            "id": "PART",
            "quantity": 6,
            "due_at": "2027-01-05T00:00",
            "holding_cost": 0.1,
            "metadata": {"Customer": "=ACME", "Step": "of the lot"},
            "route": [
                {"machine": "press", "unit_time": 2, "done": 2, "name": "Blank", "metadata": {"Drawing": "007"}},
                {"machine": "bench", "unit_time": 1},
            ],
        },
        {
            "id": "ASSY",
            "quantity": 3,
            "due_at": "2027-01-04",
            "route": [{"machine": "bench", "unit_time": 1, "after": [{"lot": "PART", "per_unit": 2}]}],
        },
    ],
}


def hours(*values):
    return (np.array(values) * HOUR).astype(np.int64)


PLAN = Plan(
    counts=np.array([0, 2, 1]),
    sizes=np.array([2, 4, 3]),
    portion=np.array([0, 1, 0]),
    machine=np.array([1, 0, 1, 1]),
    setup_start=hours(0, 8, 17, 21),
    setup_time=hours(0.5, 1, 0, 0.5),
    setup_end=hours(0.5, 9, 17, 21.5),
    start=hours(0.5, 9, 17, 31),
    end=hours(2.5, 17, 21, 34),
)
"""Two parts wait at the bench; four are pressed into the overtime. The assembly is set up the evening before."""


def factory_report():
    return build_report(translated(FACTORY), PLAN)


def csv_rows(report):
    data = b"".join(schedule_csv(report))
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def xlsx(report, search=None, name=None):
    file = io.BytesIO()
    write_xlsx(report, file, job_id="job-1", name=name, search=search)
    file.seek(0)
    return file


def workbook(report, search=None, name=None):
    return openpyxl.load_workbook(xlsx(report, search, name))
