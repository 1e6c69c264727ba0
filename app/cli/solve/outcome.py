"""What `solve` prints of a plan: its late orders, costs and shortages. All come from the schedule's JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from rich.table import Table

from app.cli.display import Display, count

Json = dict[str, Any]

_SECONDS = {"second": 1, "minute": 60, "hour": 3600}
_OPERATIONS = b',"operations":['
"""A text cannot hold this, since its quotes would be escaped. Nor can `metadata`, whose values are texts."""


def without_operations(schedule: Iterable[bytes]) -> Json:
    """Reads a schedule's document only as far as its operations, which are most of it and follow the lots."""
    head = bytearray()
    for chunk in schedule:
        searched = max(len(head) - len(_OPERATIONS), 0)
        head += chunk
        if (end := head.find(_OPERATIONS, searched)) >= 0:
            head[end:] = b"}"
            break
    return dict(json.loads(head))


def show_outcome(schedule: Json, display: Display) -> None:
    if schedule["status"] == "cancelled":
        display.note("Stopped early; this is the best plan so far.", "yellow")
    lots = schedule["lots"]
    late = sorted((lot for lot in lots if _late_by(lot) > 0), key=_late_by, reverse=True)
    if late:
        display.say("Late orders", "bold")
        rows = [_late_row(lot, schedule["time_unit"]) for lot in late]
        display.listing([("Order", "Late by", "Due", "Complete", "Cost"), *rows], "<>>>>")
    display.table(_costs(schedule))
    if shortages := schedule.get("shortages"):
        display.say("Short materials", "bold")
        rows = [(each["material"], f"{each['quantity']:,.10g}", _instant(each, "arrival")) for each in shortages]
        display.listing([("Material", "Missing", "Assumed arrival"), *rows], "<>>")
    display.say(*_verdict(len(lots), sum("due" in lot for lot in lots), len(late)))
    if shortages:
        short = count(len(shortages), "material")
        display.say(f"Short: {short}. The plan holds only if what is missing arrives by then.", "bold red")


def _late_by(lot: Json) -> float:
    return float(max(sublot["tardiness"] for sublot in lot["sublots"]))


def _late_row(lot: Json, time_unit: str) -> tuple[str, ...]:
    late_by = _duration(_late_by(lot) * _SECONDS[time_unit])
    return lot["id"], late_by, _due(lot), _instant(lot, "completion"), f"{lot['costs']['tardiness']:,.2f}"


def _duration(seconds: float) -> str:
    if seconds < 60:
        return f"{seconds:.3g} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return " ".join(f"{number:,} {unit}" for number, unit in ((hours, "h"), (minutes, "min")) if number)


def _instant(record: Json, name: str) -> str:
    """On the shop's clock, if it has one."""
    stamp = record.get(f"{name}_at")
    return str(stamp[:16].replace("T", " ")) if stamp else f"{record[name]:,.2f}"


def _due(lot: Json) -> str:
    """An order that is due on the 4th has until that day's end, which the clock calls the 5th."""
    if lot.get("due_at", "")[11:19] != "00:00:00":
        return _instant(lot, "due")
    return f"{date.fromisoformat(lot['due_at'][:10]) - timedelta(days=1)} 24:00"


def _costs(schedule: Json) -> Table:
    costs, table = schedule["costs"], Table("Cost")
    table.add_column("Amount", justify="right")
    for name in ("earliness", "tardiness", "holding", "setup", "transfer", "run"):
        if name in costs:
            table.add_row(name.capitalize(), f"{costs[name]:,.2f}")
    table.add_row("Total", f"{costs['total']:,.2f}", style="bold", end_section=True)
    if "change" in costs:
        table.add_row("Change", f"{costs['change']:,.2f}")
    table.add_row("Objective", f"{costs['objective']:,.2f}")
    table.add_row(f"Makespan ({schedule['time_unit']}s)", f"{schedule['makespan']:,.2f}")
    return table


def _verdict(orders: int, dated: int, late: int) -> tuple[str, str]:
    """A sentence and its style. It is green only if every order has a due date and meets it."""
    if not orders:
        return "No work is left.", "bold"
    if not dated:
        return "No due date was read for the orders of this plan, so it cannot tell whether any is late.", "bold yellow"
    sentence = f"Late: {late:,} of {count(dated, 'order')}"
    if dated < orders:
        sentence += f" with a due date. No due date was read for the other {orders - dated:,}"
    return f"{sentence}.", "bold red" if late else "bold yellow" if dated < orders else "bold green"
