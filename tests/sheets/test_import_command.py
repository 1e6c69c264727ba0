import json
import re

import pytest
from typer.testing import CliRunner

from app.cli import cli
from tests.sheets.files import BOOKS, expected_lots

SHOP, ORDERS, ODOO = (str(BOOKS / name) for name in ("shop.json", "orders.csv", "odoo.csv"))


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments, **more: CliRunner().invoke(cli, arguments, catch_exceptions=False, **more)


def test_it_says_what_it_understood_and_writes_the_request(run, tmp_path):
    result = run("import", SHOP, ODOO, "--output", "request.json")
    assert result.exit_code == 0
    for words in (
        "CSV, commas, UTF-8",
        "exported from Odoo",
        "1 cancelled order was left out",
        "3 orders with 7 steps",
    ):
        assert words in result.stdout
    assert re.search(r"Work Orders/Expected Duration +total_time", result.stdout)
    assert json.loads((tmp_path / "request.json").read_bytes())["lots"] == expected_lots("odoo")


def test_it_writes_a_workbook_that_it_reads_again(run, tmp_path):
    assert (
        run("import", SHOP, ORDERS, "-o", "a.xlsx").exit_code == run("import", "a.xlsx", "-o", "b.json").exit_code == 0
    )
    assert json.loads((tmp_path / "b.json").read_bytes())["lots"] == expected_lots()


def test_a_fault_names_its_cell_and_its_flag_and_leaves_no_file(run, tmp_path):
    text = 'Auftrag,Qty,Due,Machine,Cycle time\n[/red]\x9b,"1,200",03/04/2027,Saw,1\n'
    arguments = ["import", SHOP, "-", "-o", "request.json", "--column", "Auftrag=Order"]
    result = run(*arguments, input=text)
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])
    for column, flag in (("Qty", "decimal"), ("Due", "date-order"), ("Cycle time", "time-unit")):
        assert re.search(f'standard input, row 2, column "{column}": .* See --{flag}.', result.stderr)
    assert run(*arguments, "--decimal=point", "--date-order=dmy", "--time-unit=second", input=text).exit_code == 0
    [lot] = json.loads((tmp_path / "request.json").read_bytes())["lots"]
    assert (lot["quantity"], lot["due_at"], round(lot["route"][0]["unit_time"] * 60, 9)) == (1200, "2027-04-03", 1)


def test_it_does_not_overwrite_its_input(run, tmp_path):
    (tmp_path / "shop.json").write_text("{}")
    result = run("import", "shop.json", ORDERS, "-o", "shop.json")
    assert (result.exit_code, "overwrite" in result.stderr, (tmp_path / "shop.json").read_text()) == (1, True, "{}")
