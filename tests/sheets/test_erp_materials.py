"""The components in the ERPs' exports."""

import json

import pytest

from app.jobs.imports import answer_import
from app.limits import Limits
from app.reading.sheets.options import Options, Upload
from tests.sheets.erp_components import AVAILABLE, ODOO_PINS, ON_HAND, PINS, codes, erpnext, odoo
from tests.sheets.erp_files import START, Read, shop
from tests.sheets.files import faults_of, places
from tests.translate.bodies import schedule_of


def test_erpnext_components_are_taken_at_their_operations_or_else_the_first():
    read = Read(
        erpnext(
            "A,Not Started,Cart,10|Cut,Saw,10|Paint,2.5,Coat,3",
            "|Coat,Booth,10|Tube,40,,100",
            "||4711,80,Coat,500",
            items=f"Operation,{AVAILABLE}",
        )
    )
    assert read.uses("A") == [{"Tube": 4}, {"Paint": 0.25, "4711": 8}]
    assert read.stock == {"Paint": 3, "Tube": 100, "4711": 500} and not read.warned


def test_odoo_components_may_stand_below_the_work_orders():
    read = Read(
        odoo(
            "A,Confirmed,Cart,10|Cut,Saw,10|Tube,40,,100",
            "|Coat,Booth,10",
            "||Paint,2.5,Coat,3",
            "||Paint,0.5,Coat,3",
            items=f"Operation To Consume,{ON_HAND}",
        )
    )
    assert read.uses("A") == [{"Tube": 4}, {"Paint": 0.3}]
    assert read.stock == {"Tube": 100, "Paint": 3} and not read.warned


@pytest.mark.parametrize(
    "header",
    [
        "name,product_id,product_qty,workorder_ids/name,workorder_ids/workcenter_id,workorder_ids/duration_expected,"
        "move_raw_ids/product_id,move_raw_ids/product_uom_qty,move_raw_ids/operation_id,"
        "move_raw_ids/product_qty_available",
        "Referenz,Produkt,Zu produzierende Menge,Arbeitsaufträge/Arbeitsauftrag,Arbeitsaufträge/Arbeitsplatz,"
        "Arbeitsaufträge/Erwartete Dauer,Komponenten/Produkt,Komponenten/Bedarf,Komponenten/Verbraucht in Vorgang,"
        "Komponenten/Vorrätige Menge des Produkts",
        "name,production_item,qty,operations.operation,operations.workstation,operations.time_in_mins,"
        "required_items.item_code,required_items.required_qty,required_items.operation,"
        "required_items.available_qty_at_source_warehouse",
    ],
)
def test_technical_and_translated_headers(header):
    read = Read({"orders.csv": f"{header}\nA,Cart,10,Cut,Saw,10,Paint,5,Coat,7\n,,,Coat,Booth,10,,,,"})
    assert read.uses("A") == [{}, {"Paint": 0.5}] and read.stock == {"Paint": 7}


def test_a_component_column_that_we_do_not_know_is_named_and_can_be_matched():
    files = {
        "orders.csv": "Referenz,Status,Zu produzierende Menge,Arbeitsaufträge/Arbeitsplatz,Arbeitsaufträge/Erwartete "
        "Dauer,Komponenten/Produkt,Komponenten/Sollmenge,Komponenten/Produkt/Vorrätige Menge\n"
        "A,Bestätigt,10,Saw,10,Bar,20,50"
    }
    assert ("unknown_column", "Komponenten/Sollmenge") in Read(files).warned
    assert Read(files, column=("Komponenten/Sollmenge=required",)).uses("A") == [{"Bar": 2}]


def test_the_report_view_repeats_each_component_for_each_operation():
    steps, lines = ("Cut,Saw,10,1", "Coat,Booth,10,2"), ("Tube,40,100", "Paint,5,9", "Paint,5,9")
    rows = [f"A,Not Started,Cart,10|{step}|{line}" for step in steps for line in lines]
    assert Read(erpnext(*rows, steps="Index", items=AVAILABLE)).uses("A") == [{"Tube": 4, "Paint": 1}, {}]


def test_an_operation_that_the_order_lacks_is_named():
    read = Read(erpnext("A,Draft,Pin,10|Cut,Saw,10|Bar,20,Turn,50", "|Coat,Booth,10", items=f"Operation,{AVAILABLE}"))
    assert read.uses("A") == [{"Bar": 2}, {}] and read.warned == [("unknown_step", "Operation (Required Items)")]


def test_the_row_of_the_operation_tells_two_of_one_name_apart():
    rows = "A,Draft,Pin,10|Coat,Booth,10|Paint,20,Coat,2,50", "|Coat,Booth,10"
    assert Read(erpnext(*rows, items=f"Operation,Operation Row Id,{AVAILABLE}")).uses("A") == [{}, {"Paint": 2}]


def test_the_last_work_order_may_only_be_odoos_default():
    rows = "A,Confirmed,Cart,10|Cut,Saw,10|Tube,40,A - Pack,50", "|Coat,Booth,10|Paint,5,A - Coat,9", "|Pack,Bench,10"
    read = Read(odoo(*rows, items=f"Work Order To Consume,{ON_HAND}"))
    assert read.uses("A") == [{"Tube": 4}, {"Paint": 0.5}, {}] and codes(read) == ["step_assumed"]


def test_steps_from_routings_take_the_components():
    orders = "ID,Status,Item To Manufacture,Qty To Manufacture,Item Code (Required Items),Required Qty (Required Items)"
    files = {
        "orders.csv": f"{orders},Operation (Required Items)\nA,Draft,Pin,10,Bar,20,\n,,,,Paint,1,Coat",
        "routings.csv": "Item,Operation,Machine,Unit time (min)\nPin,Cut,Saw,1\nPin,Coat,Booth,1",
        "stock.csv": "Item,On hand\nBar,20\nPaint,1",
    }
    assert Read(files).uses("A") == [{"Bar": 2}, {"Paint": 0.1}]


def test_a_bad_quantity_is_a_fault_at_its_cell():
    faults = faults_of(erpnext("A,Draft,Pin,10|Cut,Saw,10|Bar,lots"), **START)
    assert [(row, column) for _, row, column in places(faults)] == [(2, "Required Qty (Required Items)")]


def test_odoos_list_of_work_orders_repeats_the_components_for_each():
    of_order = ",".join(f"Manufacturing Order/Components/{name}" for name in ("Product", "Demand", ON_HAND))
    text = f"""Manufacturing Order,Original Production Quantity,Work Center,Expected Duration,Sequence,{of_order}
A,10,Saw,10,1,Tube,40,50
,,,,,Paint,5,9
A,10,Booth,10,2,Tube,40,50
,,,,,Paint,5,9"""
    assert Read({"a.csv": text}).uses("A") == [{"Tube": 4, "Paint": 0.5}, {}]


def test_components_in_a_file_of_their_own_are_refused_by_name():
    steps = "ID,Qty To Manufacture,Workstation (Operations),Time (Operations)\nA,10,Saw,10"
    lines = "ID,Item To Manufacture,Qty To Manufacture,Item Code (Required Items)\nA,Pin,10,Bar"
    assert "components in one file" in faults_of({"a.csv": steps, "b.csv": lines}, **START)[0].detail


class TestWithoutStock:
    @pytest.mark.parametrize("files", [PINS, ODOO_PINS])
    def test_bought_components_hold_nothing_up(self, files):
        read = Read(files)
        assert read.uses("A") == [{}] and not read.stock and codes(read) == ["no_stock"]

    def test_a_line_without_a_warehouse_has_no_count(self):
        rows = "A,Draft,Pin,10|Cut,Saw,10|Bar,20,,0", "||Oil,1,Stores,5"
        read = Read(erpnext(*rows, items=f"Source Warehouse,{AVAILABLE}"))
        assert read.stock == {"Oil": 5} and codes(read) == ["no_stock"]

    def test_odoos_own_word_on_shortages_is_passed_on_only_then(self):
        row = "A,Confirmed,Pin,10,Not Available|Cut,Saw,10|Bar,20"
        assert "materials_missing" in codes(Read(odoo(row, own="Component Status")))
        assert codes(Read(odoo(f"{row},5", own="Component Status", items=ON_HAND))) == ["material_short"]


TROLLEY = (
    "MO/1,Confirmed,Trolley,5,SO/9|Weld,Welder,50|[W] Wheel,20,Fit",
    "|Fit,Bench,60",
    "MO/2,Confirmed,[W] Wheel,20,MO/1|Turn,Lathe,120",
)


def trolley(*rows, **columns):
    return odoo(*rows or TROLLEY, **{"own": "Source", "items": "Operation To Consume"} | columns)


class TestPartsThatOrdersMake:
    def test_a_material_takes_the_place_of_the_link(self):
        read = Read(trolley())
        assert read.uses("MO/1") == [{}, {"[W] Wheel": 4}] and read.lots["MO/2"]["makes"] == "[W] Wheel"
        assert read.route("MO/1", "after") == [("Welder", None), ("Bench", None)] and read.stock == {"[W] Wheel": 0}

    def test_the_plan_waits_only_at_the_step_that_takes_the_parts(self):
        """Welding goes on while the 20 wheels are turned in 120 minutes. Fitting then takes 60."""
        settings = {"weights": {"penalty": 0, "setup": 0, "makespan": 1}, "lot_defaults": {"max_sublots": 1}}
        request = Read(trolley()).request | settings | {"solver": {"max_evaluations": 500}}
        assert schedule_of(request)["makespan"] == 180

    def test_two_columns_may_spell_one_product_differently(self):
        read = Read(trolley(TROLLEY[0].replace("[W] ", ""), *TROLLEY[1:]))
        assert read.uses("MO/1") == [{}, {"[W] Wheel": 4}] and read.lots["MO/2"]["makes"] == "[W] Wheel"

    def test_products_with_one_name_and_two_codes_stay_apart(self):
        read = Read(trolley(TROLLEY[0].replace("[W]", "[X]"), *TROLLEY[1:]))
        assert "makes" not in read.lots["MO/2"] and read.route("MO/1", "after")[0] == ("Welder", [{"lot": "MO/2"}])

    def test_erpnext_needs_no_common_sales_order(self):
        rows = "A,Draft,Cart,5|Fit,Bench,10|Wheel,20,4", "B,Draft,Wheel,16|Turn,Lathe,10"
        read = Read(erpnext(*rows, items=AVAILABLE))
        assert read.lots["B"]["makes"] == "Wheel" and read.stock == {"Wheel": 4} and not read.warned

    def test_the_link_stays_if_the_step_is_past_while_the_parts_are_not_made(self):
        rows = "MO/1,In Progress,Trolley,5|Weld,Welder,50,Finished|[W] Wheel,20", *TROLLEY[1:]
        assert Read(trolley(*rows, steps="Status")).route("MO/1", "after")[1] == ("Bench", [{"lot": "MO/2"}])

    def test_work_in_progress_still_waits_for_parts_that_are_not_made(self):
        rows = "MO/1,In Progress,Trolley,5|Fit,Bench,60,In Progress,10|[W] Wheel,20", TROLLEY[2]
        read = Read(trolley(*rows, steps="Status,Real Duration"))
        assert read.route("MO/1", "running") == [("Bench", None)] and read.uses("MO/1") == [{"[W] Wheel": 4}]

    def test_a_planners_link_is_not_counted_twice(self):
        read = Read(trolley() | {"assemblies.csv": "Order,Step,Takes from,Per unit\nMO/1,2,MO/2,4"})
        assert read.uses("MO/1") == [{}, {}] and "makes" not in read.lots["MO/2"]

    def test_an_order_that_counts_in_dozens_keeps_its_link(self):
        rows = "MO/1,Confirmed,Trolley,6,,6|Fit,Bench,60|Wheel,24,0", "MO/2,Confirmed,Wheel,2,MO/1,24|Turn,Lathe,120"
        read = Read(odoo(*rows, own="Source,Total Quantity", items=ON_HAND))
        assert read.route("MO/1", "after") == [("Bench", [{"lot": "MO/2"}])]
        assert not read.stock and codes(read) == ["unplanned_component"]

    def test_a_by_product_is_not_taken_to_be_short(self):
        rows = "A,Confirmed,Board,5,Chips|Cut,Saw,10", "B,Confirmed,Pellet,5|Press,Press,10|Chips,9,0"
        read = Read(odoo(*rows, own="Move Byproduct/Product", items=ON_HAND))
        assert not read.stock and codes(read) == ["unplanned_component"]

    def test_rework_takes_its_own_item_from_stock(self):
        read = Read(odoo("A,Confirmed,Pin,5|Grind,Saw,10|Pin,5,5", items=ON_HAND))
        assert read.uses("A") == [{"Pin": 1}] and "makes" not in read.lots["A"]

    def test_a_semi_finished_good_is_the_routes_own(self):
        rows = "A,Draft,Cart,5|Weld,Welder,10,Frame|Tube,10,10", "|Fit,Bench,10,Cart|Frame,5,0"
        assert Read(erpnext(*rows, steps="Output Item", items=AVAILABLE)).stock == {"Tube": 10}

    def test_an_order_without_operations_is_taken_as_made(self):
        rows = "A,Draft,Cart,5|Fit,Bench,10|Kit,5,0", "||Bolt,10,30", "B,Draft,Kit,5||Bolt,12,30"
        read = Read(erpnext(*rows, items=AVAILABLE))
        assert read.stock == {"Kit": 5, "Bolt": 18} and codes(read) == ["no_steps", "stock_assumed"]


class TestWorkUnderWay:
    @pytest.mark.parametrize(
        ("done", "transferred", "consumed", "returned", "per_unit", "on_hand"),
        [
            (0, 0, 0, 0, 2, 7),
            (0, 20, 0, 0, None, 7),  # It has all it needs, and nobody else can take that.
            (0, 8, 0, 0, 2, 15),
            (3, 8, 0, 0, 2, 9),  # Of the 8, the 3 pieces have used 6.
            (3, 8, 6, 0, 2, 9),
            (0, 8, 8, 0, 1.2, 7),  # 12 are still to take.
            (0, 20, 12, 12, 2, 15),
            (3, 0, 0, 0, 2, 1),  # With no transfer, the 6 are still on the store's books.
            (10, 20, 0, 0, None, 7),
        ],
    )
    def test_erpnext_counts_nothing_twice(self, done, transferred, consumed, returned, per_unit, on_hand):
        read = Read(
            erpnext(
                f"A,In Process,Pin,10|Cut,Saw,10,{done}|Bar,20,{transferred},{consumed},{returned},7",
                "|Coat,Booth,10,0",
                "B,Not Started,Peg,1|Cut,Saw,10,0|Bar,1,0,0,0,7",
                steps="Completed Qty",
                items=f"Transferred Qty,Consumed Qty,Returned Qty,{AVAILABLE}",
            )
        )
        assert read.uses("A")[0].get("Bar") == per_unit and read.stock == {"Bar": on_hand}

    def test_erpnext_writes_an_items_total_on_each_of_its_lines(self):
        rows = "A,In Process,Pin,10|Cut,Saw,10,0|Oil,10,Cut,10,9", "|Turn,Lathe,10,0|Oil,5,Turn,10,9"
        read = Read(erpnext(*rows, steps="Completed Qty", items=f"Operation,Transferred Qty,{AVAILABLE}"))
        assert read.uses("A") == [{}, {"Oil": 0.5}] and read.stock == {"Oil": 9}

    def test_a_stopped_order_keeps_what_is_in_the_wip_warehouse(self):
        rows = "A,Stopped,Pin,10|Cut,Saw,10|Bar,20,20,5,23", "B,Draft,Peg,1|Cut,Saw,10|Bar,1,0,5,23"
        read = Read(erpnext(*rows, items=f"Transferred Qty,{AVAILABLE},Available Qty at WIP Warehouse"))
        assert read.stock == {"Bar": 8}

    def test_pieces_that_are_made_and_not_yet_booked_are_stock(self):
        rows = "A,Draft,Cart,5,0|Fit,Bench,10,0|Wheel,20,3", "B,In Process,Wheel,20,3|Turn,Lathe,10,8"
        read = Read(erpnext(*rows, own="Manufactured Qty", steps="Completed Qty", items=AVAILABLE))
        assert read.stock == {"Wheel": 8} and not read.warned

    @pytest.mark.parametrize(
        "rows",
        [
            ["A,In Progress,Pin,10|Cut,Saw,10,Finished|Bar,20,50", "|Coat,Booth,10,Ready"],
            ["A,In Progress,Pin,10|Cut,Saw,10,In Progress|Bar,20,50"],
            ["A,To Close,Pin,10|Cut,Saw,10,Finished|Bar,20,50"],
        ],
    )
    def test_odoo_has_what_is_used_up_on_hand_until_the_order_is_closed(self, rows):
        read = Read(odoo(*rows, "B,Confirmed,Peg,1|Cut,Saw,10,Ready|Bar,1,50", steps="Status", items=ON_HAND))
        assert read.stock == {"Bar": 30} and read.uses("B") == [{"Bar": 1}]

    @pytest.mark.parametrize(("picked", "uses", "on_hand"), [("True", {}, 30), ("False", {"Bar": 2}, 50)])
    def test_odoos_quantity_is_only_reserved_until_it_is_picked(self, picked, uses, on_hand):
        rows = f"A,Confirmed,Pin,10|Cut,Saw,10|Bar,20,20,{picked},50", "B,Confirmed,Peg,1|Cut,Saw,10|Bar,1,0,,50"
        read = Read(odoo(*rows, items=f"Quantity,Picked,{ON_HAND}"))
        assert read.uses("A") == [uses] and read.stock == {"Bar": on_hand}

    @pytest.mark.parametrize("in_a_list", [False, True])
    @pytest.mark.parametrize(("on_hand", "warned"), [(5, []), (0, ["materials_missing"])])
    def test_a_component_that_cannot_have_been_used_yet_is_named(self, in_a_list, on_hand, warned):
        rows = f"A,In Progress,Pin,10|Cut,Saw,10,Finished|Paint,5,{on_hand}", "|Coat,Booth,10"
        files = odoo(*rows, steps="Status", items="Sequence" if in_a_list else ON_HAND)
        files |= {"a.csv": f"Product,Location,Quantity\nPaint,WH/Stock,{on_hand}"} if in_a_list else {}
        assert [code for code in codes(Read(files)) if code != "unused_table"] == warned

    def test_a_planners_own_count_knows_what_has_happened(self):
        rows = "A,In Progress,Pin,10|Cut,Saw,10,Finished|Bar,20", "|Coat,Booth,10", "B,Draft,Peg,1|Cut,Saw,10|Bar,1"
        orders = odoo(*rows, steps="Status")
        assert Read(orders | {"stock.csv": "Item,On hand\nBar,50"}).stock == {"Bar": 50}
        assert Read(orders | {"a.csv": "Product,Location,Quantity\nBar,WH/Stock,50"}).stock == {"Bar": 30}

    def test_an_order_that_has_its_components_takes_no_bill_of_materials(self):
        files = erpnext("A,Not Started,Pin,10|Cut,Saw,10|Bar,20,20", items="Transferred Qty")
        files |= {"bom.csv": "Item,Component,Qty per\nPin,Bar,2", "stock.csv": "Item,On hand\nBar,0"}
        assert Read(files).uses("A") == [{}]


class TestStockInTheExport:
    def test_warehouses_are_added_up_and_orders_are_not(self):
        rows = [
            f"{name},Draft,Pin,1|Cut,Saw,1|Bar,1,{stock}"
            for name, stock in zip("ABC", ["N,5", "N,5", "S,2"], strict=True)
        ]
        read = Read(erpnext(*rows, items=f"Source Warehouse,{AVAILABLE}"))
        assert read.stock == {"Bar": 7} and not read.warned

    def test_the_newest_order_has_the_newest_count(self):
        read = Read(
            erpnext("WO-10,Draft,Pin,1|Cut,Saw,1|Bar,1,8", "WO-9,Draft,Pin,1|Cut,Saw,1|Bar,1,0", items=AVAILABLE)
        )
        assert read.stock == {"Bar": 8} and codes(read) == ["stock_assumed"]

    def test_what_is_reserved_for_others_is_not_counted(self):
        rows = "A,Confirmed,Pin,10|Cut,Saw,10|Bar,20,15,6,100"
        assert Read(odoo(rows, items=f"Quantity Reserved,Product/Free To Use Quantity,{ON_HAND}")).stock == {"Bar": 21}

    @pytest.mark.parametrize(
        ("column", "cell"),
        [
            ("Product/Product Type", "Consumable"),
            ("Product/Track Inventory", "False"),
            ("Status", "Available"),
            ("Status", "Cancelled"),
        ],
    )
    def test_odoo_never_waits_for_a_consumable(self, column, cell):
        read = Read(odoo(f"A,Confirmed,Pin,10|Cut,Saw,10|Oil,1,0,{cell}", items=f"{ON_HAND},{column}"))
        assert not read.stock and not read.warned

    @pytest.mark.parametrize(
        ("columns", "cells"),
        [("UoM,Product/Unit of Measure", "g,kg"), ("UoM,Real Quantity", "Scoops,0.5")],
    )
    def test_a_line_is_brought_to_the_unit_of_its_stock(self, columns, cells):
        read = Read(odoo(f"A,Confirmed,Pin,10|Cut,Saw,10|Resin,500,2,{cells}", items=f"{ON_HAND},{columns}"))
        assert read.uses("A") == [{"Resin": 0.05}] and read.stock == {"Resin": 2} and not read.warned

    def test_a_unit_that_cannot_be_converted_is_named(self):
        row = "A,Confirmed,Pin,10|Cut,Saw,10|Resin,500,2,Scoops,kg"
        read = Read(odoo(row, items=f"{ON_HAND},UoM,Product/Unit of Measure"))
        assert not read.stock and read.warned == [("unplanned_component", "Components/UoM")]

    def test_an_alternative_item_is_named(self):
        read = Read(erpnext("A,Draft,Pin,1|Cut,Saw,1|Bar,1,5,1", items=f"{AVAILABLE},Allow Alternative Item"))
        assert read.warned == [("unused_field", "Allow Alternative Item (Required Items)")]


def for_old_client(files):
    uploads = [Upload(name, text.encode()) for name, text in files.items()]
    return json.loads(answer_import(uploads, Options(**START), Limits(), lambda _: None, is_old_client=True))


def test_an_old_client_keeps_its_links_and_is_told_what_is_lost():
    answer = for_old_client(trolley() | {"stock.csv": "Item,On hand\nW,0"})
    assert answer["request"]["lots"][0]["route"][0]["after"] == [{"lot": "MO/2"}]
    assert not any(f'"{field}"' in json.dumps(answer["request"]) for field in ("uses", "makes", "materials"))
    assert [each["column"] for each in answer["warnings"] if each["code"] == "needs_newer_api"] == [
        "Components/Product"
    ]


def test_a_client_whose_shop_has_newer_fields_knows_materials():
    machines = [{"id": "Welder", "load_size": 5}, {"id": "Bench"}, {"id": "Lathe"}]
    assert for_old_client(trolley() | shop(*machines))["request"]["lots"][1]["makes"] == "[W] Wheel"


def test_for_an_old_client_a_load_is_a_batch():
    files = erpnext("A,Draft,Tile,60|Fire,Kiln,90") | {"machines.csv": "Machine,Load size\nKiln,30"}
    answer = for_old_client(files)
    [step] = answer["request"]["lots"][0]["route"]
    assert (step["fixed_time"], step["batch_size"]) == (90, 30) and "load_size" not in json.dumps(answer["request"])
