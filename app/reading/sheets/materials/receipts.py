"""From a line of a purchase order to what is still to arrive, and when."""

from __future__ import annotations

from app.reading.faults import show
from app.reading.sheets.cell_kinds import is_real_date
from app.reading.sheets.materials.layout import PLAIN_DATES
from app.reading.sheets.materials.units import Units
from app.reading.sheets.names import Json
from app.reading.sheets.numbers import convert, tidy
from app.reading.sheets.other_names import VAGUE
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.status_words import status_of, yes_or_no
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import Bad
from app.reading.sheets.words import key_of, vocabulary

_ON_THEIR_WAY = vocabulary(
    "ordered, on order, placed, sent, issued, submitted, acknowledged, purchase, purchase order, shipped, dispatched, "
    "despatched, in transit, invoiced, ready to ship, to receive, to receive and bill, partially received, "
    "partly received, part received, part delivered, partially delivered, backorder, back order, backordered, "
    "bestellt, versendet, versandt, unterwegs, teilgeliefert, teillieferung, commandé, commandée, expédié, expédiée, "
    "en attente, en transit, pedido, enviado, en tránsito, parcial, ordinato, spedito, parziale, besteld, verzonden, "
    "onderweg"
)
_RECEIVED = vocabulary(
    "received, fully received, goods received, rcvd, recd, arrived, to bill, erhalten, eingegangen, reçu, reçue, "
    "réceptionné, réceptionnée, recibido, recibida, ricevuto, ricevuta, ontvangen, recebido"
)
_NOT_ORDERED = vocabulary(
    "draft, rfq, rfq sent, requisition, requested, proposed, to approve, awaiting approval, pending approval, entwurf, "
    "anfrage, brouillon, borrador, bozza, concept"
)
_PLAIN_DATES = vocabulary(PLAIN_DATES)
_USUAL_LEAD_DAYS = 30


def read_receipt(table: Table, row: int, material: Json, units: Units, remarks: Remarks) -> Entry | None:
    """Gives None if nothing more will arrive for the line."""
    name = material["id"]
    if "on_order" not in table.by_field and not _is_open(table.entry(row, ("status", "closed")), name, remarks):
        return None
    line = table.entry(row, ("quantity", "received", "open", "on_order", "unit", "arrival"))
    field = next((each for each in ("open", "on_order", "quantity") if each in line), None)
    if field is None:
        if not line.is_faulty and "on_order" not in table.by_field:
            remarks.add("no_quantity", table, row, "material", "a line for {} has no quantity, and is left out.", name)
        return None
    quantity = units.amount(name, line, field)
    if field == "quantity" and "received" in line:
        quantity = tidy(quantity - units.amount(name, line, "received"))
    if quantity < 0 and "received" not in line:
        remarks.add("negative_receipt", table, row, field, "a quantity below 0 is left out, for {}.", name)
    if quantity <= 0 and not (table.is_request and quantity == 0):
        return None
    receipt = Entry(table, row, {"quantity": field})
    receipt.update({"quantity": quantity} | ({"arrival": line["arrival"]} if "arrival" in line else {}))
    _set_date(receipt, name, remarks)
    if receipt.keys() == {"quantity"} and not receipt.is_faulty:
        usual = convert(_USUAL_LEAD_DAYS, "day", table.habits.unit)
        receipt["arrival"] = usual if material.get("lead_time") is None else material["lead_time"]
        sentence = (
            "what is on order of {} has no date, and is taken to arrive after the item's lead time, or after "
            f'{_USUAL_LEAD_DAYS} days if it has none. Give the day under "Arrival date".'
        )
        remarks.add("arrival_assumed", table, row, "arrival_at", sentence, name)
    return receipt


def later_stock(stock: Entry, amount: float, name: str, remarks: Remarks) -> Entry | None:
    """Gives a receipt for a row of stock whose date is still to come, as under "Available from"."""
    table = stock.table
    if "on_order" in table.by_field or (stamp := table.entry(stock.row, ("arrival_at",)).get("arrival_at")) is None:
        return None
    if stamp[:10] <= table.habits.start.day.isoformat():
        return None
    header = table.by_field["arrival_at"].header
    if (table.by_field["on_hand"].preference or 0) < VAGUE and "avail" not in key_of(header):
        sentence = 'it gives a delivery of {} with no quantity, which is left out. Add a column "On order".'
        remarks.add("no_quantity", table, stock.row, "arrival_at", sentence, name)
        return None
    table.findings.note(table.place(None, "arrival_at"), "a row whose date is still to come is taken as a delivery.")
    receipt = Entry(table, stock.row, {"quantity": "on_hand"})
    receipt.update(quantity=amount, arrival_at=stamp)
    return receipt


def _is_open(line: Entry, name: str, remarks: Remarks) -> bool:
    table, closed, text = line.table, line.get("closed", ""), line.get("status", "")
    key, status = key_of(text), status_of(text)
    is_closed = yes_or_no(closed) or is_real_date(closed) or status_of(closed) in ("finished", "cancelled")
    if is_closed or key in _RECEIVED or (status in ("finished", "cancelled") and key not in _ON_THEIR_WAY):
        table.findings.note(table.grid.place(), "lines that are received, closed or cancelled are left out.")
        return False
    if key in _NOT_ORDERED or (status == "held" and key not in _ON_THEIR_WAY):
        sentence = f"a line that is {show(text)} is not sure to arrive, and is left out, for {{}}."
        remarks.add("purchase_not_counted", table, line.row, "status", sentence, name)
        return False
    if text and status is None and key not in _ON_THEIR_WAY and not table.erp:
        sentence = "these are no statuses that we know, so their lines count as open: {}."
        remarks.add("unknown_status", table, line.row, "status", sentence, text)
    return True


def _set_date(receipt: Entry, name: str, remarks: Remarks) -> None:
    """Takes the surest date that the line has: the one that the supplier confirmed before the one that was asked."""
    table, row = receipt.table, receipt.row
    column = next((each for each in table.columns("arrival_at") if each.values[row] is not None), None)
    if column is None:
        return
    place = table.grid.place(table.numbers[row], column.header)
    if isinstance(stamp := column.values[row], Bad):
        table.findings.fault(stamp.code, place, stamp.sentence, stamp.option)
        receipt.is_faulty = True
        return
    receipt["arrival_at"] = stamp
    if key_of(column.header) in _PLAIN_DATES:
        sentence = 'it is taken as the day on which the goods arrive. To say so, name it "Arrival date".'
        table.findings.warn("arrival_assumed", table.grid.place(table.header_row, column.header), sentence, "column")
    if stamp[:10] < table.habits.start.day.isoformat() and not table.is_request:
        sentence = (
            "a delivery of {} is overdue, and is taken to be there when the plan starts. If it is not, give it a new "
            "date. If it is in the stock already, close the line."
        )
        remarks.add("overdue_receipt", table, row, column, sentence, name)
