"""What the paper's genetic algorithm cannot keep, refused by name."""

from __future__ import annotations

from app.reading.faults import Faults, Path
from app.schemas.request import ScheduleRequest


def check_ga_scope(request: ScheduleRequest, faults: Faults) -> None:
    defaults, found = request.lot_defaults, dict[Path, str]()
    for index, lot in enumerate(request.lots):
        path = ("lots", index)
        if (lot.split_rule or defaults.split_rule) == "free" and not lot.sublot_sizes:
            found[*(path if lot.split_rule else ("lot_defaults",)), "split_rule"] = "choose free sizes"
        if lot.back_to_back or (lot.back_to_back is None and defaults.back_to_back):
            found[*(path if lot.back_to_back else ("lot_defaults",)), "back_to_back"] = "keep sub-lots back to back"
        for place, step in enumerate(lot.route):
            for name in ("start", "start_at") if step.pin else ():
                if getattr(step.pin, name) is not None:
                    found[*path, "route", place, "pin", name] = "keep a pinned start"
    for index, machine in enumerate(request.machines):
        if machine.load_size:
            found["machines", index, "load_size"] = "plan shared loads"
    if request.people:
        found["people",] = "plan people and their skills"
    if request.materials:
        found["materials",] = "plan materials"
    if request.previous:
        found["previous",] = "stay close to a previous plan"
    for place_at_fault, what in found.items():
        sentence = f'algorithm "ga" cannot {what}. Remove {place_at_fault[-1]}, or use algorithm "auto".'
        faults.add("unsupported_by_ga", place_at_fault, sentence)
