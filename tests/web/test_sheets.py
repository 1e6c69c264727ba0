import json

from playwright.sync_api import expect

from tests.support.site import ROOT
from tests.web.planner import MARKUP, drop, id_in_address, press, rows

BOOK = f"""Nr.;Stk.;Due date;Machine;Takt;Kunde
007;12;03/04/2027;Säge;1,5;{MARKUP}
;;;Fräse;2;
008;5;05/04/2027;Fräse;4;=1+1
"""


def test_a_planners_own_sheet_is_matched_by_hand_once_and_scheduled(page, server):
    page.goto(f"{server.url}/#/new")
    drop(page, "book.csv", BOOK.encode("cp1252"))
    expect(page.get_by_role("alert")).to_contain_text("book.csv")
    expect(page.get_by_role("button", name="Schedule")).to_be_disabled()
    choices = {
        "Read Nr. as": "Order",
        "Read Stk. as": "Quantity",
        "Read Takt as": "Time per piece",
        "Unit of Takt": "minutes",
    }
    for label, choice in choices.items():
        page.get_by_label(label).select_option(label=choice)
        expect(page.get_by_text("Reading…")).to_be_hidden()
    expect(page.get_by_role("alert")).to_contain_text("03/04/2027")
    page.get_by_role("button", name="Choose", exact=True).first.click()
    page.locator(":focus").select_option(label="3 April")
    expect(page.get_by_text("2 orders with 3 steps")).to_be_visible()
    first, second = rows(page, "Orders as understood")
    assert (first[:2], first[2].replace(",", ""), first[4], second[4]) == (
        ["007", "12"],
        "Sat 3 Apr 2027",
        MARKUP,
        "=1+1",
    )
    assert "Säge 1 min 30 s a piece" in first[3]

    page.reload()
    drop(page, "tomorrow.csv", BOOK.replace("05/04", "25/04").encode())
    page.get_by_label("Plan from").fill("2027-04-01T06:00")
    expect(page.get_by_role("region", name="Orders as understood")).to_contain_text("1 Apr 2027, 06:00")
    page.get_by_label("Time limit").fill("0.2")
    press(page, "Schedule")
    assert [(lot["id"], lot["quantity"]) for lot in server.schedule(id_in_address(page))["lots"]] == [
        ("007", 12),
        ("008", 5),
    ]


def test_the_template_can_be_dropped_as_it_is(page, server):
    page.goto(f"{server.url}/#/new")
    with page.expect_download() as started:
        page.get_by_role("link", name="Download a template").click()
    name = started.value.suggested_filename
    drop(page, name, started.value.path().read_bytes())
    example = server.get(f"/static/examples/{name.replace('.xlsx', '.json')}")
    expect(page.get_by_role("region", name="Orders as understood")).to_contain_text(f"{len(example['lots'])} orders")
    press(page, f"Remove {name}")
    expect(page.get_by_role("button", name="Schedule")).to_be_hidden()


def test_the_people_and_materials_that_were_read_are_listed(page, server):
    page.goto(f"{server.url}/#/new")
    page.get_by_label("Files", exact=True).set_input_files(sorted((ROOT / "examples" / "pump-works").glob("*.csv")))
    given = json.loads((ROOT / "examples" / "pump-works.json").read_text())
    people = {row[0]: set(row[2].split(", ")) for row in rows(page, "People as understood")}
    assert people == {person["id"]: set(person["skills"]) for person in given["people"]}
    stock = {row[0]: float(row[1].replace(",", "")) for row in rows(page, "Materials as understood")}
    assert stock == {material["id"]: material.get("on_hand", 0) for material in given["materials"]}
