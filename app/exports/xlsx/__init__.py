"""Writes an XLSX file a column at a time. A call for each cell, as libraries take, is too slow for a large plan."""

from app.exports.xlsx.blocks import Block, Cell, Column, Table
from app.exports.xlsx.package import Book, open_book
from app.exports.xlsx.styles import Style

__all__ = ["Block", "Book", "Cell", "Column", "Style", "Table", "open_book"]
