"""The rules for materials and their receipts. What steps use of them is judged with the other supplies."""

from __future__ import annotations

from app.reading.rules.context import Context


def check_materials(context: Context) -> None:
    for index, material in enumerate(context.request.materials or ()):
        context.times.amount(material.lead_time, ("materials", index, "lead_time"))
        for entry, receipt in enumerate(material.receipts):
            path = ("materials", index, "receipts", entry)
            context.require_one(receipt, "arrival", "arrival_at", path)
            context.times.instant(receipt, "arrival", path)
