"""A small plant with people, an oven and a shortage, and a plan that is written out. Hour 0 is Monday's midnight.

lathe  "A": Ann sets up at 6-7 and turns until 14, Bo until 22, and Ann again on Tuesday at 30-32
oven   load 1, "A" and "B": Ann sets up at 32-33, and it runs until 36
       load 2, "C": Ann sets up at 36-37, and it runs until 38
bar    5 are on hand, "A" takes 4 and "C" 2.2, so 1.2 are short and arrive at 30
"""

import numpy as np

from app.reporting.report import build_report
from solver import HOUR, Plan
from solver.model.plan import STAFF
from tests.exports.factory import hours
from tests.translate.bodies import BERLIN, WEEKDAYS, translated

ANN, BAR = "=Ann", "+bar"
"""A spreadsheet would run these as formulas."""
PLANT = BERLIN | {
    "calendars": [
        {"id": "early", "shifts": [{"days": WEEKDAYS, "start": "06:00", "end": "14:00"}]},
        {"id": "late", "shifts": [{"days": WEEKDAYS, "start": "14:00", "end": "22:00"}]},
    ],
    "people": [
        {"id": ANN, "skills": ["turning", "heat"], "calendar": "early"},
        {"id": "Bo", "skills": ["turning"], "calendar": "late"},
        {"id": "Cy", "calendar": "early", "downtime": [{"start": 6, "end": 14}]},
    ],
    "resources": [{"id": "crane"}],
    "materials": [{"id": "shaft"}, {"id": BAR, "on_hand": 5, "lead_time": 30}],
    "machines": [
        {
            "id": "lathe",
            "setup_time": 1,
            "needs": [{"skill": "turning", "during": "setup"}, {"skill": "turning", "during": "run", "amount": 0.5}],
        },
        {
            "id": "oven",
            "load_size": 12,
            "setup_time": 1,
            "run_cost": 2,
            "needs": [{"skill": "heat", "during": "setup"}, {"resource": "crane"}],
        },
    ],
    "lot_defaults": {"max_sublots": 1},
    "lots": [
        {
            "id": "A",
            "quantity": 4,
            "route": [
                {"machine": "lathe", "unit_time": 4.25, "uses": [{"material": BAR, "per_unit": 1}], "code": "010"},
                {"machine": "oven", "fixed_time": 2, "fixture": "hard"},
            ],
        },
        {
            "id": "B",
            "quantity": 3,
            "makes": "shaft",
            "route": [{"machine": "oven", "fixed_time": 3, "fixture": "hard", "unit_size": 2}],
        },
        {
            "id": "C",
            "quantity": 2,
            "due": 24,
            "route": [
                {"machine": "oven", "fixed_time": 1, "fixture": "soft", "uses": [{"material": BAR, "per_unit": 1.1}]}
            ],
        },
    ],
}

_TURNING, _HEAT = 3, 4
_STAFF = [
    (0, 0, _TURNING, 0, 6, 7),
    (0, 0, _TURNING, 1, 7, 14),
    (0, 1, _TURNING, 1, 14, 22),
    (0, 0, _TURNING, 1, 30, 32),
    (1, 0, _HEAT, 0, 32, 33),
    (3, 0, _HEAT, 0, 36, 37),
]
PLANT_PLAN = Plan(
    counts=np.array([1, 1, 1]),
    machine=np.array([0, 1, 1, 1]),
    setup_start=hours(6, 32, 33, 36),
    setup_time=hours(1, 1, 0, 1),
    setup_end=hours(7, 33, 33, 37),
    start=hours(7, 33, 33, 37),
    end=hours(32, 36, 36, 38),
    load=np.array([0, 1, 1, 2]),
    staff=np.array([(*entry, start * HOUR, end * HOUR) for *entry, start, end in _STAFF], STAFF),
)


def plant_report():
    return build_report(translated(PLANT), PLANT_PLAN)
