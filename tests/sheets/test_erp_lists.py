"""The ERPs' own lists of stock and of open purchases, beside their orders."""

import pytest

from tests.sheets.erp_components import AVAILABLE, ODOO_PINS, ON_HAND, PINS, codes, erpnext, odoo, summary_of
from tests.sheets.erp_files import Read


class TestListsOfStock:
    @pytest.mark.parametrize(
        "text",
        [
            "Item,Item Name,Item Group,Warehouse,Stock UOM,Balance Qty,Balance Value,Opening Qty,In Qty,Out Qty\n"
            "Bar,Round bar,Raw,Stores - A,Nos,20,9,1,2,3\nBar,Round bar,Raw,Yard - A,Nos,5,9,1,2,3\n"
            "Nut,Nut,Raw,Stores - A,Nos,7,9,1,2,3\nTotal,,,,,32,27,3,6,9",
            "ID,Warehouse,Item Code,Reserved Qty,Actual Qty,Projected Qty\nx1,Stores,Bar,20,25,5",
            "item_code,warehouse,actual_qty\nBar,Stores,25",
        ],
    )
    def test_erpnext(self, text):
        read = Read(erpnext("A,Draft,Pin,10|Cut,Saw,10|Bar,20,999", items=AVAILABLE) | {"a.csv": text})
        assert read.stock == {"Bar": 25} and not read.warned
        assert (read.summary.tables[1].kind, read.summary.tables[1].layout) == ("Stock", "ERPNext")

    @pytest.mark.parametrize("wip", ["", "\nBar,Work In Progress - A,8"])
    def test_transferred_components_count_once_with_or_without_their_warehouse(self, wip):
        orders = erpnext("A,Not Started,Pin,10|Cut,Saw,10|Bar,20,8", items="Transferred Qty")
        assert Read(orders | {"a.csv": f"Item Code,Warehouse,Actual Qty\nBar,Stores,12{wip}"}).stock == {"Bar": 20}

    @pytest.mark.parametrize(
        "text",
        [
            "Location,Product,Lot/Serial Number,Inventoried Quantity,Reserved Quantity,Unit of Measure\n"
            "WH/Stock (2),,,25,,\nWH/Stock,[B-1] Bar,7,20,3,Units\nWH/Stock/Shelf 1,[B-1] Bar,8,5,0,Units",
            "Product,Location,Quantity\n[B-1] Bar,WH/Stock,25\n[B-1] Bar,Partners/Vendors,-90\n"
            "[B-1] Bar,Virtual Locations/Production,60\n[B-1] Bar,Customers,5",
            "Name,Internal Reference,Cost,Quantity On Hand,Forecasted Quantity\nNut,,1,3,3\nBar,B-1,1,25,5",
            "default_code,name,qty_available\n,Bar,25",
        ],
    )
    def test_odoo(self, text):
        read = Read(ODOO_PINS | {"a.csv": text})
        assert list(read.stock.values()) == [25] and not read.warned
        assert (read.summary.tables[1].kind, read.summary.tables[1].layout) == ("Stock", "Odoo")

    def test_the_balances_of_a_ledger_are_not_added_up(self):
        text = "Date,Item,In Qty,Balance Qty,Warehouse,Voucher Type\n2027-02-01,Bar,9,9,S,x\n2027-02-02,Bar,16,25,S,x"
        read = Read(PINS | {"a.csv": text})
        assert read.stock == {"Bar": 25} and codes(read) == ["stock_assumed"]

    def test_the_list_of_products_tells_the_consumables(self):
        text = "Internal Reference,Name,Product Type,Quantity On Hand\nB-1,Bar,Consumable,0"
        assert not Read(ODOO_PINS | {"a.csv": text}).stock

    def test_a_planners_orders_are_no_list_of_stock(self):
        text = "Order,Item,Quantity,Actual Qty,Machine,Unit time (min)\nA,Pin,5,0,Saw,1"
        assert list(Read({"a.csv": text}).lots) == ["A"]


class TestListsOfPurchases:
    def test_erpnext(self):
        lines = ",".join(
            f"{name} (Items)"
            for name in ("Item Code", "Quantity", "Received Qty", "UOM", "UOM Conversion Factor", "Required By")
        )
        text = f"""ID,Supplier,Status,Date,Required By,Total Quantity,% Received,{lines}
PO-1,Acme,To Receive and Bill,2027-02-01,2027-03-09,12,10,Nut,9,0,Nos,1,2027-03-02
,,,,,,,Bar,3,1,Box,10,2027-03-04
,,,,,,,Bar,4,0,Nos,1,
PO-2,Acme,Closed,2027-02-01,2027-03-09,12,10,Nut,9,0,Nos,1,2027-03-02
,,,,,,,Bar,50,0,Nos,1,2027-03-04
PO-3,Acme,Draft,2027-02-01,2027-03-09,12,0,Bar,60,0,Nos,1,2027-03-02"""
        read = Read(PINS | {"a.csv": text, "stock.csv": "Item,On hand\nBar,0"})
        assert read.receipts("Bar") == [(20, "2027-03-04"), (4, "2027-03-09")] and codes(read) == [
            "purchase_not_counted"
        ]

    def test_odoo(self):
        lines = ",".join(f"Order Lines/{name}" for name in ("Product", "Quantity", "Received Qty", "Total Quantity"))
        text = f"""Order Reference,Vendor,Status,Order Deadline,Expected Arrival,{lines}
P1,Acme,Locked,2027-02-01 08:00:00,2027-03-04 08:00:00,[B-1] Bar,3,1,36
,,,,,,0,0,0
P2,Acme,Cancelled,2027-02-01 08:00:00,2027-03-05 08:00:00,Nut,1,0,1
,,,,,[B-1] Bar,7,0,7
P3,Acme,sent,2027-02-01 08:00:00,2027-03-05 08:00:00,[B-1] Bar,7,0,7"""
        read = Read(odoo("A,Confirmed,Pin,10|Cut,Saw,10|[B-1] Bar,20,2", items=ON_HAND) | {"a.csv": text})
        assert read.receipts("[B-1] Bar") == [(24, "2027-03-04")] and read.stock == {"[B-1] Bar": 2}
        assert codes(read) == ["purchase_not_counted"]

    def test_odoos_list_of_lines_says_what_it_lacks(self):
        text = (
            "Order Reference,Partner,Product,Quantity,Received Qty,Expected Arrival\nP1,Acme,[B-1] Bar,25,5,2027-03-04"
        )
        read = Read(ODOO_PINS | {"a.csv": text, "stock.csv": "Item,On hand\nB-1,0"})
        assert read.receipts("B-1") == [(20, "2027-03-04")] and codes(read) == ["stock_assumed"]

    def test_erpnexts_purchase_order_analysis(self):
        text = """Date,Required By,Purchase Order,Status,Supplier,Item Code,Qty,Received Qty,Pending Qty,Warehouse
2027-02-01,2027-03-04,PO-1,To Receive and Bill,Acme,Bar,25,5,20,Stores"""
        assert Read(PINS | {"a.csv": text}).receipts("Bar") == [(20, "2027-03-04")]

    def test_a_material_request_is_no_purchase(self):
        text = "ID,Purpose,Item Code (Items),Quantity (Items),Received Qty (Items)\nMR-1,Purchase,Bar,25,0"
        assert not any(table.layout for table in summary_of(PINS | {"a.csv": text}).tables[1:])

    def test_a_planners_own_table_serves_too(self):
        files = {"stock.csv": "Item,On hand\nBar,5", "purchases.csv": "Item,Quantity,Arrival date\nBar,15,2027-03-04"}
        read = Read(PINS | files)
        assert read.stock == {"Bar": 5} and read.receipts("Bar") == [(15, "2027-03-04")] and not read.warned
