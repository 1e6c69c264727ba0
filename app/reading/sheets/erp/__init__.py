"""The exports of ERPNext and Odoo. `systems` and `lists` recognise their headers, and `export` reads their orders."""

from app.reading.sheets.erp.lists import list_of
from app.reading.sheets.erp.systems import EXPORT, Erp, erp_of

__all__ = ["EXPORT", "Erp", "erp_of", "list_of"]
