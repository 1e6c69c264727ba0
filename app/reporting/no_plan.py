"""Says in the request's own names why the search found no plan."""

from __future__ import annotations

from app.errors import LotstreamError
from app.planning.translation import Translation
from app.reading.faults import show
from solver import NoPlan

_MOST_NAMED = 20


class PinConflict(LotstreamError):
    status, code, title = 422, "pin_conflict", "Pins conflict"


class NeverFits(LotstreamError):
    status, code, title = 422, "never_fits", "No plan exists"


def explain(translation: Translation, error: NoPlan) -> LotstreamError:
    named = [_name(translation, lot, step) for lot, step in error.steps[:_MOST_NAMED]]
    if rest := len(error.steps[_MOST_NAMED:]):
        named.append(f"and {rest:,} more")
    steps = "; ".join(named)
    if error.code == "pin_conflict":
        return PinConflict(f"No plan was found that keeps these pins (pin_conflict): {steps}. Move or remove one.")
    longer = "machines and resources for longer" + ", give its people more hours" * bool(translation.request.people)
    return NeverFits(
        f"No plan was found that has room for this work (never_fits): {steps}. "
        f"Open its {longer}, or allow smaller sub-lots."
    )


def _name(translation: Translation, lot: int, step: int) -> str:
    request, pin = translation.request, translation.problem.lots[lot].route[step].pin
    text = f"lot {show(request.lots[lot].id)}, step {step + 1}"
    if name := request.lots[lot].route[step].name:
        text += f" ({show(name)})"
    where = [] if pin.machine is None else [f"to {show(request.machines[pin.machine].id)}"]
    when = [] if pin.start is None else [f"at {translation.clock.describe(pin.start)}"]
    return " ".join([f"{text}, pinned", *where, *when]) if where or when else text
