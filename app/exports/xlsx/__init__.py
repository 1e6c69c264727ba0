"""Writes an XLSX file a column at a time. The libraries take a call for each cell, which is ten times slower."""

from app.exports.xlsx.package import Book, open_book
from app.exports.xlsx.sheet import Cell, Column, Table
from app.exports.xlsx.styles import Style

__all__ = ["Book", "Cell", "Column", "Style", "Table", "open_book"]
