"""A schedule checked the slow way, from the two JSON documents alone. It shares no code with the service.

Times are whole milliseconds, worked out in exact fractions.
"""

import math
from collections import Counter
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from itertools import pairwise
from zoneinfo import ZoneInfo

from pytest import approx

HOUR = 3_600_000
MILLISECOND = timedelta(milliseconds=1)


def time_of_day(text):
    return timedelta(**dict(zip(("hours", "minutes", "seconds"), map(int, text.split(":")), strict=False)))


def _last_place(amount):
    """Six decimals, but from 4 to 14 digits."""
    return max(min(1e-6, amount * 1e-3), amount * 1e-13, 1e-22)


class PlainShop:
    def __init__(self, request, schedule):
        self.request, self.schedule = request, schedule
        self.unit = {"hour": HOUR, "minute": 60_000, "second": 1000}[request.get("time_unit", "hour")]
        self.zone = ZoneInfo(request.get("time_zone", "UTC"))
        self.zero = self.moment(request["start_at"]) if "start_at" in request else None
        self.lots = {lot["id"]: request.get("lot_defaults", {}) | lot for lot in request["lots"]}
        self.machines = {machine["id"]: machine for machine in request["machines"]}
        self.makespan = max(self.ms(operation["end"]) for operation in schedule["operations"])
        self.closed = {name: self.closed_spans(machine) for name, machine in self.machines.items()}

    def ms(self, amount, unit_time=0, quantity=0):
        return math.floor((Fraction(str(amount)) + quantity * Fraction(str(unit_time))) * self.unit + Fraction(1, 2))

    def money(self, exact):
        """A part is rounded to the total's last decimal, up or down, and so is each share of it."""
        return approx(exact, rel=1e-9, abs=2 * _last_place(self.schedule["costs"]["total"]))

    def moment(self, text, later=timedelta()):
        moment = datetime.fromisoformat(text) + later
        return (moment if moment.tzinfo else moment.replace(tzinfo=self.zone)).astimezone(UTC)

    def since_zero(self, text, later=timedelta()):
        return (self.moment(text, later) - self.zero) // MILLISECOND

    def instant(self, item, name):
        if text := item.get(f"{name}_at"):
            return self.since_zero(text, timedelta(days=len(text) == 10 and name in ("due", "end")))
        return self.ms(item[name]) if name in item else None

    def shifts(self, calendar):
        for number in range(-3, self.makespan // (24 * HOUR) + 3):
            day = (self.zero + timedelta(days=number)).date().isoformat()
            weekday = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")[date.fromisoformat(day).weekday()]
            for shift in calendar["shifts"]:
                if weekday in shift["days"] and day not in calendar.get("holidays", ()):
                    start, end = time_of_day(shift["start"]), time_of_day(shift["end"])
                    yield self.since_zero(day, start), self.since_zero(day, end + timedelta(days=end <= start))

    def closed_spans(self, machine):
        """Asks of each stretch between two boundaries whether the machine is open there."""
        calendar = next((c for c in self.request.get("calendars", ()) if c["id"] == machine.get("calendar")), None)
        shifts = list(self.shifts(calendar)) if calendar else [(0, self.makespan)]
        stops = [(self.instant(stop, "start"), self.instant(stop, "end")) for stop in machine.get("downtime", ())]
        edges = sorted({0, self.makespan} | {t for span in shifts + stops for t in span if 0 < t < self.makespan})
        closed = []
        for start, end in pairwise(edges):
            if not any(a <= start < b for a, b in shifts) or any(a <= start < b for a, b in stops):
                closed.append((closed.pop()[0] if closed and closed[-1][1] == start else start, end))
        return closed

    def work(self, machine, start, end):
        return end - start - sum(max(min(b, end) - max(a, start), 0) for a, b in self.closed[machine])

    def needs(self, operation):
        """Its run time, its usual setup time and its fixture."""
        lot = self.lots[operation["lot"]]
        step = lot["route"][operation["step"] - 1]
        [choice] = [each for each in [step, *step.get("alternatives", ())] if each["machine"] == operation["machine"]]
        fixed, unit = (choice.get(name, step.get(name, 0)) for name in ("fixed_time", "unit_time"))
        setup = choice.get("setup_time", self.machines[operation["machine"]].get("setup_time", 0))
        assert (operation.get("name"), operation.get("fixture")) == (step.get("name"), (lot | step).get("fixture"))
        return self.ms(fixed, unit, operation["quantity"]), self.ms(setup), operation.get("fixture", [lot["id"]])


def assert_sound(request, schedule):
    """Every rule holds, and every figure is right."""
    shop = PlainShop(request, schedule)
    costs = Counter()
    assert [lot["id"] for lot in schedule["lots"]] == list(shop.lots)
    assert [machine["id"] for machine in schedule["machines"]] == list(shop.machines)
    for lot in schedule["lots"]:
        costs.update(_lot_costs(shop, lot))
    costs["setup"] = sum(_setup_cost(shop, machine) for machine in schedule["machines"])
    weights = {"penalty": 1, "setup": 1, "makespan": 0} | request.get("weights", {})
    objective = (
        weights["penalty"] * (costs["earliness"] + costs["tardiness"])
        + weights["setup"] * (costs["setup"] + costs["transfer"])
        + weights["makespan"] * shop.makespan / HOUR
    )
    assert schedule["costs"] == {
        **{name: shop.money(cost) for name, cost in costs.items()},
        "total": shop.money(costs.total()),
        "objective": approx(objective, rel=1e-9, abs=_last_place(objective)),
    }
    assert shop.ms(schedule["makespan"]) == shop.makespan
    _assert_twins(shop, {name: part for name, part in schedule.items() if name != "start_at"})


def _assert_split(lot, sizes):
    count = len(sizes)
    assert sum(sizes) == lot["quantity"] and sizes == sorted(sizes) and sizes[0] == lot["quantity"] // count
    assert sizes[-1] - sizes[0] <= 1 if lot.get("split_rule") == "balanced" else len(set(sizes[:-1])) <= 1
    if "sublots" in lot:
        assert count == lot["sublots"]
    elif count > 1:
        assert count <= lot.get("max_sublots", 30) and sizes[0] >= lot.get("min_sublot_size", 1)


def _completion(shop, lot, sublot):
    mine = [o for o in shop.schedule["operations"] if (o["lot"], o["sublot"]) == (lot["id"], sublot["sublot"])]
    arrival = max(shop.instant(lot, "release") or 0, 0)
    for step, operation in zip(lot["route"], sorted(mine, key=lambda o: o["step"]), strict=True):
        assert operation["quantity"] == sublot["quantity"]
        assert shop.ms(operation["setup_start" if shop.request.get("setup_needs_parts") else "start"]) >= arrival
        arrival = shop.ms(operation["end"]) + shop.ms(step.get("transfer_time", 0))
    return arrival


def _lot_costs(shop, result):
    lot = shop.lots[result["id"]]
    _assert_split(lot, [sublot["quantity"] for sublot in result["sublots"]])
    due = window_start = shop.instant(lot, "due")
    if due is not None and "due_window" in lot:
        window_start = due - shop.ms(lot["due_window"])
    elif "due_at" in lot:
        window_start = shop.since_zero(lot["due_at"])
    costs = {"earliness": 0, "tardiness": 0, "transfer": 0}
    for sublot in result["sublots"]:
        end = _completion(shop, lot, sublot)
        early, late = (0, 0) if due is None else (max(window_start - end, 0), max(end - due, 0))
        assert [shop.ms(sublot[name]) for name in ("completion", "earliness", "tardiness")] == [end, early, late]
        costs["earliness"] += sublot["quantity"] * early / HOUR * lot.get("earliness_cost", 0)
        costs["tardiness"] += sublot["quantity"] * late / HOUR * lot.get("tardiness_cost", 1)
        costs["transfer"] += (len(lot["route"]) - 1) * lot.get("transfer_cost", 0)
    assert result["costs"] == shop.money(costs)
    assert result["completion"] == max(sublot["completion"] for sublot in result["sublots"])
    assert (shop.ms(result["due"]) if "due" in result else None) == due
    return costs


def _setup_cost(shop, result):
    name, machine = result["id"], shop.machines[result["id"]]
    mounted, free, runs, setups = machine.get("initial_fixture"), 0, 0, []
    for operation in (each for each in shop.schedule["operations"] if each["machine"] == name):
        run, setup, fixture = shop.needs(operation)
        setup_start, start, end = (shop.ms(operation[field]) for field in ("setup_start", "start", "end"))
        if not run:
            assert setup_start == start == end and operation["setup_time"] == 0
            continue
        for changeover in machine.get("changeovers", ()):
            if (changeover["from_fixture"], changeover["to_fixture"]) == (mounted, fixture):
                setup = shop.ms(changeover["time"])
        setup *= fixture != mounted
        assert setup_start >= free and shop.ms(operation["setup_time"]) == setup
        assert (shop.work(name, setup_start, start), shop.work(name, start, end)) == (setup, run)
        assert all(shop.work(name, instant, instant + 1) for instant in (setup_start, start, end - 1))
        mounted, free, runs, setups = fixture, end, runs + run, [*setups, setup]
    assert [(shop.ms(span["start"]), shop.ms(span["end"])) for span in result["closed"]] == shop.closed[name]
    assert (shop.ms(result["run_time"]), shop.ms(result["setup_time"])) == (runs, sum(setups))
    assert result["setups"] == len(setups) - setups.count(0)
    assert result["utilisation"] == approx((runs + sum(setups)) / (shop.work(name, 0, shop.makespan) or 1))
    cost = sum(setups) / HOUR * machine.get("hourly_cost", 0)
    assert result["setup_cost"] == shop.money(cost)
    return cost


def _assert_twins(shop, part):
    for name, value in part.items():
        for inner in value if isinstance(value, list) else ():
            _assert_twins(shop, inner)
        if name in ("makespan", "release", "due", "completion", "setup_start", "start", "end"):
            moment = shop.zero and (shop.zero + shop.ms(value) * MILLISECOND).astimezone(shop.zone)
            text = moment and moment.isoformat(timespec="milliseconds" if moment.microsecond else "seconds")
            assert part.get(f"{name}_at") == text
