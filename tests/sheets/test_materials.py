"""Stock, purchases and bills of materials."""

import json

import pytest

from tests.sheets.files import START, faults_of, places
from tests.sheets.plants import files_of, read

STOCK = "Item,On hand\nBar,500"
BILL = "Parent,Component,Qty per\nShaft,Bar,2"
ROUTINGS = "Item,Machine,Min/pc\nShaft,Saw,1"
DAY = 24 * 60


@pytest.mark.parametrize(
    "tables",
    [
        {"stock": "Item,Qty\nBar,50", "open_POs": "Item,Qty,Due\nBar,200,2027-03-15", "BOM": BILL},
        {
            "a": "Part no,Warehouse,Qty\nBar,Main,30\n,Yard,20\nUnused,Main,lots",
            "b": "PO,Vendor,Part no,Ordered,Received,Due date,Confirmed date\n1,X,bar,250,50,2027-03-01,2027-03-15",
            "c": "Assembly,Item,Part no,Qty/assy\nShaft,10,BAR,2",
        },
        {
            "a": "Item code,Description,Stock\nBar,Round bar,50",
            "b": "Item,Qty,ETA\nRound bar,200,2027-03-15",
            "c": "Item,Material,Qty\nShaft,[Bar] Round bar,2\nGear,Round bar,1",
        },
        {"materials": "Material,Stock,On order,ETA\nBar,50,200,2027-03-15", "picks": "Order,Material,Qty\nJ1,Bar,200"},
        {"materials": "Material,Qty,Available from\nBar,50,\nBar,200,2027-03-15", "bom": "BOM,Part,Qty\nShaft,Bar,2"},
        {
            "Tabelle1": "Artikelnummer;Lagerbestand\nBar;50,0",
            "Tabelle2": "Bestellnr;Lieferant;Artikelnr;Bestellmenge;Geliefert;Liefertermin\n1;X;Bar;220;20;15.03.2027",
            "Stückliste": "Baugruppe;Komponente;Menge;Basismenge\nShaft;Bar;200;100",
        },
        {
            "stocks": "Référence;Magasin;Quantité\nBar;A;50",
            "commandes_fournisseurs": "N° commande;Référence;Qté commandée;Date de livraison\n1;Bar;200;15/03/2027",
            "nomenclatures": "Article;Composant;Quantité\nShaft;Bar;2",
        },
        {
            "existencias": "Código;Existencias\nBar;50",
            "pedidos_de_compra": "Pedido;Artículo;Cantidad;Fecha de entrega\n1;Bar;200;15/03/2027",
            "lista_de_materiales": "Producto;Material;Cantidad\nShaft;Bar;2",
        },
        {
            "giacenze": "Articolo;Giacenza\nBar;50",
            "ordini_fornitori": "Ordine;Fornitore;Articolo;Quantità;Data consegna\n1;X;Bar;200;15/03/2027",
            "distinta_base": "Padre;Componente;Quantità\nShaft;Bar;2",
        },
        {
            "voorraad": "Artikel;Aantal\nBar;50",
            "inkooporders": "Inkooporder;Artikel;Besteld;Leverdatum\n1;Bar;200;15-03-2027",
            "stuklijst": "Eindproduct;Onderdeel;Aantal\nShaft;Bar;2",
        },
        {
            "mb52": "Material,Storage Location,Unrestricted\nBar,0001,50",
            "me2m": "Purchasing Document,Item,Material,Order Quantity,Still to be delivered (qty),Delivery date\n"
            "45,10,Bar,300,200,2027-03-15",
            "cs03": "Material,Item,Component,Quantity\nShaft,0010,Bar,2",
        },
    ],
    ids=lambda tables: next(iter(tables)),
)
def test_the_three_tables_are_known_by_their_names_or_headers(tables):
    plant = read(**tables)
    assert plant.materials == {"Bar": {"on_hand": 50, "receipts": [{"quantity": 200, "arrival_at": "2027-03-15"}]}}
    assert plant.uses == {("J1", 0): {"Bar": 2}}
    assert (plant.summary.orders, plant.summary.materials) == (2, 1)


@pytest.mark.parametrize(
    ("name", "orders"),
    [
        ("purchase_orders", "PO,Part,Qty,Due date\nA,Shaft,5,2027-03-04"),
        ("open_POs", "PO,Customer,Part,Qty,Due date\nA,Acme,Shaft,5,2027-03-04"),
        ("stock", "Job,Item,Qty\nA,Shaft,5"),
        ("stock_orders", "Lot,Item,Qty\nA,Shaft,5"),
        ("sheet1", "Order,Item,Qty,On hand\nA,Shaft,5,2"),
        ("sheet1", "Order,Item,Qty,Material\nA,Shaft,5,Steel"),
        ("sheet1", "Order,Item,Qty,Supplier,Due date\nA,Shaft,5,Acme,2027-03-04"),
        ("sheet1", "Order,Item,Qty,Operator,Shift\nA,Shaft,5,Al,Early"),
    ],
)
@pytest.mark.parametrize("others", [None, "Order,Item,Qty\nB,Shaft,1"])
def test_orders_stay_orders(name, orders, others):
    plant = read(others, routings=ROUTINGS, **{name: orders})
    assert ("A", 0) in plant.steps and "materials" not in plant.request


def test_stock_that_cannot_be_used_is_not_counted():
    stock = """
        Item,Warehouse,Status,On hand,Safety stock
        Bar,Main,,300,5
        Bar,Quarantine,,100,
        Bar,Main,Blocked,100,
        Seal,Main,,-3,
    """
    plant = read(stock=stock, bom=f"{BILL}\nPump,Seal,1")
    assert plant.materials == {"Bar": {"on_hand": 300}, "Seal": {"on_hand": 0}}
    assert '"Quarantine"' in plant.said("stock_not_counted") and '"Blocked"' in plant.said("stock_not_counted")
    assert '"Seal"' in plant.said("negative_stock") and '"Safety stock"' in plant.said("unused_column")


@pytest.mark.parametrize(
    ("header", "cell", "days", "is_guess"),
    [
        ("Lead time", "14", 14, True),
        ("Lead time (days)", "14", 14, False),
        ("Lead time", "2 weeks", 14, False),
        ("Lead time", "48 h", 2, False),
        ("Lead time wks", "2", 14, False),
        ("Lead time (working days)", "10", 14, False),
        ("Wiederbeschaffungszeit (Tage)", "3", 3, False),
    ],
)
def test_a_lead_time_is_in_days_unless_it_says_otherwise(header, cell, days, is_guess):
    plant = read(stock=f"Item,On hand,{header}\nBar,1,{cell}", bom=BILL)
    assert plant.materials["Bar"]["lead_time"] == days * DAY
    assert bool(plant.said("unit_assumed")) == is_guess


def test_only_what_is_still_to_come_is_a_receipt():
    purchases = """
        PO,Item,Ordered,Received,Due date,Status
        1,Bar,10,4,2027-03-03,Partially received
        2,Bar,20,,2027-02-01,Open
        3,Bar,30,,,Shipped
        4,Bar,40,45,2027-03-03,Open
        5,Bar,50,,2027-03-03,Closed
        6,Bar,60,,2027-03-03,Cancelled
        7,Bar,70,,2027-03-03,Draft
        8,Bar,80,,2027-03-04,Chased
    """
    plant = read(stock="Item,On hand,Lead time (days)\nBar,500,7", bom=BILL, purchases=purchases)
    assert plant.materials["Bar"]["receipts"] == [
        {"quantity": 6, "arrival_at": "2027-03-03"},
        {"quantity": 20, "arrival_at": "2027-02-01"},
        {"quantity": 30, "arrival": 7 * DAY},
        {"quantity": 80, "arrival_at": "2027-03-04"},
    ]
    rows = {"overdue_receipt": 3, "arrival_assumed": 4, "purchase_not_counted": 8, "unknown_status": 9}
    assert all(f"row {row}," in plant.said(code) for code, row in rows.items())


def test_units_are_converted_where_they_can_be_and_named_where_not():
    stock = "Item,On hand,UoM\nBar,500,m\nBar,2500 mm,m\nSeal,100,pcs\nOil,100,l"
    plant = read(stock=stock, bom="Parent,Component,Qty,Unit\nShaft,Bar,250,mm\nPump,Seal,1,EA\nPump,Oil,0.5,kg")
    assert plant.materials["Bar"] == {"on_hand": 502.5}
    assert plant.uses == {("J1", 0): {"Bar": 0.25}, ("J2", 0): {"Seal": 1, "Oil": 0.5}}
    assert '"Bar"' in plant.said("units_converted")
    assert '"Oil"' in plant.said("mixed_units") and "Seal" not in plant.said("mixed_units")


def test_a_line_names_its_step_by_number_operation_or_machine():
    bill = """
        Parent,Component,Qty per,Operation,Scrap %
        Shaft,Bar,1,020,5
        ,Bar,1,Turning,10%
        Pump,Bar,1,Rig,
        ,Bar,3,Paint,
    """
    plant = read(stock=STOCK, bom=bill)
    assert plant.uses == {("J1", 1): {"Bar": 2.15}, ("J2", 0): {"Bar": 3}, ("J2", 1): {"Bar": 1}}
    assert '"Paint"' in plant.said("unknown_step")


def test_scrap_that_a_spreadsheet_stores_as_a_fraction_is_said():
    plant = read(stock=STOCK, bom="Parent,Component,Qty per,Scrap %\nShaft,Bar,2,0.05")
    assert plant.uses == {("J1", 0): {"Bar": 2.1}} and "5.0%" in plant.said("scrap_assumed")


@pytest.mark.parametrize(
    ("columns", "cells", "per_unit", "is_guess"),
    [
        ("Qty", "300", 3, True),
        ("Qty", "3", 3, True),
        ("Required qty", "5", 0.05, True),
        ("Total qty", "5", 0.05, False),
        ("Total qty,Issued", "300,100", 2, False),
    ],
)
def test_an_orders_own_lines_replace_its_items(columns, cells, per_unit, is_guess):
    plant = read(stock=f"{STOCK}\nRod,500", bom=BILL, components=f"Order,Component,{columns}\nJ1,Rod,{cells}")
    assert plant.uses == {("J1", 0): {"Rod": per_unit}}
    assert bool(plant.said("quantity_assumed")) == is_guess
    assert '"Pump"' in plant.said("no_components")


def test_an_order_for_a_component_makes_it_unless_it_needs_it_itself():
    plant = read(stock=f"{STOCK}\nPump,40", bom=f"{BILL}\nPump,shaft,2\nPump,Pump,1")
    assert plant.makes == {"J1": "shaft"} and plant.uses["J2", 0] == {"shaft": 2, "Pump": 1}
    assert '"J2"' in plant.said("needs_own_item") and '"shaft"' in plant.said("no_stock_row")


def test_a_ring_of_items_is_broken_with_a_warning():
    plant = read(stock="Item,On hand\nShaft,100\nPump,100", bom="Parent,Component,Qty\nShaft,Pump,1\nPump,Shaft,1")
    assert len(plant.makes) == 1 and plant.said("needs_own_item")


def test_parts_that_are_taken_from_a_named_order_do_not_count_twice():
    plant = read(stock=STOCK, bom=f"{BILL}\nPump,Shaft,2", assemblies="Order,Step,Takes from,Per unit\nJ2,10,J1,2")
    assert plant.makes == {} and plant.uses == {("J1", 0): {"Bar": 2}}


def test_a_component_that_the_stock_lacks_is_short_and_named():
    plant = read(stock=STOCK, bom=f"{BILL}\nPump,Glue,0.1")
    assert plant.materials["Glue"] == {}
    assert 'row 3, column "Component"' in plant.said("no_stock_row") and '"Glue"' in plant.said("material_short")


def test_an_empty_cell_of_stock_and_a_name_that_nearly_matches_are_said():
    plant = read(
        stock="Item,On hand\nBar 40,\nRod,1",
        bom="Parent,Component,Qty per\nShaft,Bar 40,1\nShaft.,Rod,1",
        purchases="Item,Qty,ETA\nBar 40,100,2027-03-03\nBar-40,5,2027-03-02",
    )
    assert '"Bar 40"' in plant.said("no_stock_row")
    assert "bom.csv, row 3" in plant.said("similar_names") and '"Bar-40"' in plant.said("similar_names")


def test_without_stock_only_what_the_orders_make_holds_work_back():
    plant = read(bom="Level,Part,Qty\n0,Pump,\n1,Shaft,3\n2,Bar,0.5\n1,Seal,1")
    assert (plant.materials, plant.makes) == ({"Shaft": {"on_hand": 20}}, {"J1": "Shaft"})
    assert plant.uses == {("J2", 0): {"Shaft": 3}}
    assert all(name in plant.said("no_stock") for name in ('"Bar"', '"Seal"', '"Shaft"'))


def test_orders_and_routings_may_name_their_own_material():
    orders = """
        Order,Item,Qty,Machine,Min/pc,Material,Material per piece
        Repeated,,10,Saw,1,Bar,2
        Repeated,,10,Mill,1,Bar,2
        By step,,10,Saw,1,,
        ,,,Mill,1,Bar,3
        ,,,,,Rod,4
        Bare,,10,Saw,1,Rod,
        Grade,,10,Saw,1,S235,
        Routed,Shaft,10,,,Bar,5
    """
    routings = "Item,Machine,Min/pc,Material,Qty per\nShaft,Saw,1,,\nShaft,Mill,1,Rod,6"
    plant = read(orders, stock=f"{STOCK}\nRod,500", routings=routings)
    assert plant.uses == {
        ("Repeated", 0): {"Bar": 2},
        ("By step", 1): {"Bar": 3, "Rod": 4},
        ("Bare", 0): {"Rod": 1},
        ("Routed", 0): {"Bar": 5},
        ("Routed", 1): {"Rod": 6},
    }
    assert '"Rod"' in plant.said("quantity_assumed") and '"S235"' in plant.said("no_stock_row")


def test_the_weight_of_a_piece_is_its_material_and_its_room_in_a_load():
    orders = "Order,Qty,Material,Kg/pc,Material 2,Saw (min/pc),Oven (h/batch)\nA,10,Bar,2,Rod,1,4"
    plant = read(orders, stock="Item,Stock (t)\nBar,1", machines="Machine,Load size (kg)\nSaw,\nOven,50")
    assert plant.uses == {("A", 0): {"Bar": 0.002}} and plant.steps["A", 1]["unit_size"] == 2
    assert '"Material 2"' in plant.said("unused_column")


def test_the_orders_material_is_their_item_if_it_has_a_bill():
    orders = "Order,Material,Qty,Machine,Min/pc\n1,Shaft,10,Saw,1"
    assert read(orders, stock=f"{STOCK}\nShaft,3", bom=BILL).uses == {("1", 0): {"Bar": 2}}


def test_the_mornings_stock_replaces_the_shops():
    step = {"machine": "Saw", "unit_time": 1, "uses": [{"material": "Bar", "per_unit": 1}]}
    shop = {
        "machines": [{"id": "Saw"}],
        "materials": [{"id": "Bar", "on_hand": 1, "lead_time": 5}],
        "lots": [{"id": "A", "quantity": 1, "route": [step]}],
    }
    plant = read(None, files={"shop.json": json.dumps(shop)}, stock=f"{STOCK}\nRod,1")
    assert plant.materials == {"Bar": {"on_hand": 500, "lead_time": 5}}


def test_stock_that_no_order_needs_is_said_to_be_unused():
    plant = read(stock=STOCK)
    assert "materials" not in plant.request and plant.said("unused_table")


def test_faults_name_their_cells():
    files = files_of(
        stock="Item,On hand\nRod,1\nBar,some",
        bom=f"{BILL}\nShaft,Rod,two",
        purchases="Item,Qty,Arrival date\nBar,5,2027-02-30",
    )
    assert [(each.file, each.row, each.column) for each in faults_of(files, **START)] == [
        ("bom.csv", 3, "Qty per"),
        ("stock.csv", 3, "On hand"),
        ("purchases.csv", 2, "Arrival date"),
    ]
    [fault] = faults_of(files_of(stock="Item,Price\nBar,1"), **START)
    assert places([fault]) == [("missing_column", 1, None)] and '"On hand"' in fault.detail
