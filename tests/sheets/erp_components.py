"""Exports of orders with their components, written in short."""

from app.reading.sheets.findings import InvalidImport
from tests.sheets.erp_files import Read


def erpnext(*rows, own="", steps="", items=""):
    """A row has a bar between the order's cells, its operation's and its component's. Empty cells may be left off."""
    return _file(
        rows,
        f"ID,Status,Item To Manufacture,Qty To Manufacture,{own}".strip(",").split(","),
        [f"{name} (Operations)" for name in f"Operation,Workstation,Time,{steps}".strip(",").split(",")],
        [f"{name} (Required Items)" for name in f"Item Code,Required Qty,{items}".strip(",").split(",")],
    )


def odoo(*rows, own="", steps="", items=""):
    return _file(
        rows,
        f"Reference,State,Product,Quantity To Produce,{own}".strip(",").split(","),
        [f"Work Orders/{name}" for name in f"Work Order,Work Center,Expected Duration,{steps}".strip(",").split(",")],
        [f"Components/{name}" for name in f"Product,Demand,{items}".strip(",").split(",")],
    )


def _file(rows, *headers):
    lines = [",".join(name for names in headers for name in names)]
    for row in rows:
        parts = zip([*row.split("|"), "", ""], headers, strict=False)
        lines.append(",".join(part + "," * (len(names) - 1 - part.count(",")) for part, names in parts))
    return {"orders.csv": "\n".join(lines)}


AVAILABLE = "Available Qty at Source Warehouse"
ON_HAND = "Product/Quantity On Hand"
PINS = erpnext("A,Not Started,Pin,10|Cut,Saw,10|Bar,20")
ODOO_PINS = odoo("A,Confirmed,Pin,10|Cut,Saw,10|[B-1] Bar,20")


def summary_of(files):
    try:
        return Read(files).summary
    except InvalidImport as refusal:
        return refusal.summary


def codes(read):
    return [code for code, _ in read.warned]
