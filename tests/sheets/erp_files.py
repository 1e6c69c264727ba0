"""Small exports, written as the ERPs write them."""

import json

from tests.sheets.files import as_csv, imported

START = {"start_at": "2027-03-01T06:00", "time_zone": "UTC"}


def _export(order_columns, step_columns, orders):
    rows = [[*order_columns, *step_columns]]
    for own, *steps in orders:
        for place, step in enumerate(steps or [[]]):
            cells = own if place == 0 else []
            rows.append([*cells, *[""] * (len(order_columns) - len(cells)), *step])
            rows[-1] += [""] * (len(rows[0]) - len(rows[-1]))
    return {"orders.csv": as_csv(rows)}


def erpnext(*orders, own=(), steps=()):
    """An order is its own cells and then each operation's. `own` and `steps` name the columns after the usual ones."""
    of_steps = [f"{name} (Operations)" if "(" not in name else name for name in ("Workstation", "Time", *steps)]
    return _export(["ID", "Status", "Item To Manufacture", "Qty To Manufacture", *own], of_steps, orders)


def odoo(*orders, own=(), steps=()):
    of_steps = [f"Work Orders/{name}" for name in ("Work Center", "Expected Duration", *steps)]
    return _export(["Reference", "State", "Product", "Quantity To Produce", *own], of_steps, orders)


def shop(*machines):
    return {"shop.json": json.dumps({"time_unit": "minute", "machines": machines})}


class Read:
    """An import, with its parts at hand."""

    def __init__(self, files, **options):
        result = imported(files, **START | options)
        self.request = json.loads(result.document)
        self.summary, self.lots = result.summary, {lot["id"]: lot for lot in self.request["lots"]}
        general = ("machines_made", "constant_objective", "cannot_be_on_time", "no_due_dates")
        self.warnings = [each for each in result.warnings if each.code not in general]

    @property
    def warned(self):
        return [(each.code, each.column) for each in self.warnings]

    @property
    def minutes(self):
        """The run time that is left for each machine."""
        return {each.machine: round(each.run_hours * 60, 2) for each in self.summary.work if each.run_hours}

    @property
    def stock(self):
        return {each["id"]: each.get("on_hand", 0) for each in self.request.get("materials", ())}

    def receipts(self, material):
        [found] = [each for each in self.request["materials"] if each["id"] == material]
        return [(each["quantity"], each["arrival_at"][:10]) for each in found.get("receipts", ())]

    def uses(self, order):
        """For each step, what it takes of each material for a unit."""
        steps = self.lots[order]["route"]
        return [{use["material"]: use["per_unit"] for use in step.get("uses", ())} for step in steps]

    def route(self, order, *fields):
        """Each step's machine, or with fields a tuple of the machine and those."""
        steps = self.lots[order]["route"]
        return [(step["machine"], *map(step.get, fields)) if fields else step["machine"] for step in steps]
