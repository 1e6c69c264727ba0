"""The model's clock and costs, written out slowly, as twins for the fast code."""

import numpy as np

from solver.model.plan import Plan
from solver.model.problem import ANY_FIXTURE, HOUR
from solver.model.splits import portions


def next_open(closed, instant):
    for start, end in closed:
        if start <= instant < end:
            return end
    return instant


def after_work(closed, instant, work):
    """When `work`, begun at `instant` or as soon after as the machine opens, is done."""
    for start, end in closed:
        if end <= instant:
            continue
        if instant + work <= start:
            break
        work -= max(start - instant, 0)
        instant = end
    return instant + work


def before_work(closed, instant, work):
    """The latest start of `work` that is done by `instant`."""
    for start, end in reversed(closed):
        if start >= instant:
            continue
        if instant - work >= end:
            break
        work -= max(instant - end, 0)
        instant = start
    return instant - work


def setup_time(machine, mounted, step, option):
    if mounted == step.fixture:
        return 0
    table = {(c.from_fixture, c.to_fixture): c.time for c in machine.changeovers}
    pairs = ((mounted, step.fixture), (ANY_FIXTURE, step.fixture), (mounted, ANY_FIXTURE))
    return next((table[pair] for pair in pairs if pair in table), option.setup_time)


def needs(option, phase):
    return [(need.resource, need.amount) for need in option.needs if need.during in (phase, "both")]


def closed_for(problem, option, phase):
    """When the machine is closed, or a resource that the phase needs."""
    spans = [span for resource, _ in needs(option, phase) for span in problem.resources[resource].closed]
    merged = []
    for start, end in sorted([*spans, *problem.machines[option.machine].closed]):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged


def timed(problem, option, setup, length, setup_from, run_from, may_pause=True):
    """As early as the calendars allow: setup start, setup end, start and end."""
    in_setup, in_run = closed_for(problem, option, "setup"), closed_for(problem, option, "run")
    set_up = after_work(in_setup, setup_from, setup) if setup else setup_from
    start = next_open(in_run, max(set_up, run_from))
    for closes, opens in () if may_pause else in_run:
        if start < closes < start + length:
            start = opens
    end = after_work(in_run, start, length)
    if not setup:
        return start, start, start, end
    if option.needs:
        return next_open(in_setup, setup_from), set_up, start, end
    return before_work(in_setup, start, setup), start, start, end


def earliest_run(problem, option, size, setup, free, arrival):
    """An operation of some length, as early as it can be: (machine, setup start, setup time, start, end)."""
    closed = problem.machines[option.machine].closed
    begins = max(free, arrival) if problem.setup_needs_parts else free
    start = next_open(closed, max(after_work(closed, begins, setup), arrival))
    setup_start = before_work(closed, start, setup) if setup else start
    return option.machine, setup_start, setup, start, after_work(closed, start, option.duration(size))


def plan_of(counts, rows):
    return Plan(np.array(counts, np.int64), *np.array(rows, np.int64).T.copy())


def lot_by_lot(problem, rng):
    """A valid plan with random splits and machines."""
    counts = [rng.randint(lot.min_count, lot.max_count) for lot in problem.lots]
    free = [0] * len(problem.machines)
    mounted = [machine.initial_fixture for machine in problem.machines]
    rows = []
    for lot, count in zip(problem.lots, counts, strict=True):
        for size in lot.sizes(count):
            arrival = lot.release
            for step in lot.route:
                option = rng.choice(step.options)
                index = option.machine
                if option.duration(size):
                    setup = setup_time(problem.machines[index], mounted[index], step, option)
                    rows.append(earliest_run(problem, option, size, setup, free[index], arrival))
                    free[index], mounted[index] = rows[-1][-1], step.fixture
                else:
                    rows.append((index, arrival, 0, arrival, arrival))
                arrival = rows[-1][-1] + step.transfer_time
    return plan_of(counts, rows)


def penalty(lot, size, completion):
    """One sub-lot's earliness and tardiness cost."""
    if lot.due is None:
        return 0.0, 0.0
    early, late = max(lot.due - lot.due_window - completion, 0), max(completion - lot.due, 0)
    return size * early / HOUR * lot.earliness_cost, size * late / HOUR * lot.tardiness_cost


def order_penalty(lot, completion):
    is_late = lot.due is not None and completion > lot.due
    return lot.late_fee + (completion - lot.due) / HOUR * lot.delay_cost if is_late else 0.0


def has_materials(problem, takes, made):
    """Whether the takes find their materials. Both lists are of materials, instants and quantities."""
    come = made + deliveries(problem)
    return all(
        sum(quantity for m, instant, quantity in takes if m == material and instant <= now)
        <= sum(quantity for m, instant, quantity in come if m == material and instant <= now) + 1e-6
        for material, now, _ in takes
    )


def deliveries(problem):
    """What is on hand, is received or makes a shortage good: materials, instants and quantities."""
    found = []
    for index, material in enumerate(problem.materials):
        own = [(0, material.on_hand), *((each.arrival, each.quantity) for each in material.receipts)]
        short = -sum(quantity for _, quantity in own)
        for lot in problem.lots:
            for part in portions(lot):
                uses = [use for step in lot.route[part.first_step + bool(part.running) :] for use in step.uses]
                short += part.quantity * (
                    sum(use.per_unit for use in uses if use.material == index) - (lot.makes == index)
                )
        found += [(index, *each) for each in (*own, (material.lead_time, max(short, 0)))]
    return found


def sublots(problem, plan):
    """For each sub-lot: its lot's number, its portion, its size and its operations' places by step."""
    sublot = row = 0
    for index, (lot, count) in enumerate(zip(problem.lots, plan.counts.tolist(), strict=True)):
        for number in range(count):
            portion = portions(lot)[0 if plan.portion is None else plan.portion[sublot]]
            size = lot.sizes(count)[number] if plan.sizes is None else int(plan.sizes[sublot])
            rows = {step: row + step - portion.first_step for step in range(portion.first_step, len(lot.route))}
            yield index, portion, size, rows
            sublot, row = sublot + 1, row + len(rows)


def costs(problem, plan):
    found = dict.fromkeys(("earliness", "tardiness", "holding", "setup", "transfer", "run"), 0.0)
    planned, completions, loads = {}, {}, {}
    for index, portion, size, rows in sublots(problem, plan):
        lot, completion = problem.lots[index], int(plan.end[max(rows.values())])
        early, late = penalty(lot, size, completion)
        began = 0 if portion.first_step or portion.running else int(plan.start[rows[0]])
        completions[index] = max(completions.get(index, 0), completion)
        found["earliness"] += early
        found["tardiness"] += late
        found["holding"] += size * (completion - began) / HOUR * lot.holding_cost
        found["transfer"] += (len(rows) - 1) * lot.transfer_cost
        for step, row in rows.items():
            option = next(each for each in lot.route[step].options if each.machine == plan.machine[row])
            machine, length = problem.machines[option.machine], option.duration(size)
            if not portion.running or step > portion.first_step:
                planned.setdefault((index, step), []).append(row)
            elif portion.running.remaining_time is not None:
                length = portion.running.remaining_time
            found["setup"] += int(plan.setup_time[row]) / HOUR * machine.hourly_cost
            load = (option.machine, plan.load[row]) if option.load_share and length else row
            loads[load] = max(loads.get(load, 0.0), length / HOUR * machine.run_cost)
    found["run"] = sum(loads.values())
    found["tardiness"] += sum(order_penalty(problem.lots[index], end) for index, end in completions.items())
    change, previous, weights = 0.0, problem.previous, problem.weights
    for key, old in previous.steps.items() if previous else ():
        if rows := planned.get(key):
            shift = abs(plan.start[rows].min() - old.start)
            change += previous.change_cost * (set(plan.machine[rows]) != old.machines or shift > previous.tolerance)
    objective = (
        weights.penalty * (found["earliness"] + found["tardiness"] + found["holding"])
        + weights.setup * (found["setup"] + found["transfer"] + found["run"])
        + weights.makespan * max(plan.end.tolist(), default=0) / HOUR
    )
    return found | {"total": sum(found.values()), "change": change, "objective": objective + change}
