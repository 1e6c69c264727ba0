"""A report as JSON, CSV or XLSX. Each is written in batches, without an object for each operation."""

from app.exports.csv_file import CSV_TYPE, schedule_csv
from app.exports.json_document import schedule_json
from app.exports.workbook import XLSX_TYPE, write_xlsx

__all__ = ["CSV_TYPE", "XLSX_TYPE", "schedule_csv", "schedule_json", "write_xlsx"]
