"""From spreadsheets to a checked request: files, grids of cells, tables of values, and then the shop and its lots."""
