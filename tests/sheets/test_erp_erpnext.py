"""What an export of ERPNext's work orders says."""

import itertools
import random

import pytest

from tests.sheets.erp_files import Read, erpnext, shop
from tests.sheets.files import as_csv, faults_of, places

PROGRESS = ("Sequence ID", "Completed Qty", "Process Loss Qty", "Status")


def started(quantity, *operations):
    return Read(erpnext([["A", "In Process", "Bush", quantity], *operations], steps=PROGRESS))


@pytest.mark.parametrize(
    ("batch_size", "times"),
    [
        (95, (2, None, None)),
        (1, (2, None, None)),
        (0, (2, None, None)),
        (25, (None, 47.5, 25)),
        (100, (None, 190, 100)),
    ],
)
def test_a_batch_size_counts_unless_it_is_one_or_the_quantity(batch_size, times):
    read = Read(erpnext([["A", "Not Started", "Pin", 95], ["Saw", 190, batch_size]], steps=["Batch Size"]))
    assert read.route("A", "unit_time", "fixed_time", "batch_size") == [("Saw", *times)]


def test_the_orders_own_batch_size_only_numbers_the_finished_goods():
    read = Read(erpnext([["A", "Not Started", "Pin", 100, 25], ["Saw", 200]], own=["Batch Size"]))
    assert read.route("A", "unit_time", "batch_size") == [("Saw", 2, None)] and not read.warnings


@pytest.mark.parametrize(("loss", "status"), [(15, "Completed"), (5, "Work in Progress")])
def test_a_process_loss_may_or_may_not_count_the_earlier_ones_again(loss, status):
    read = started(100, ["Cast", 100, 1, 90, 10, "Completed"], ["Turn", 300, 2, 85, loss, status], ["Grind", 200, 3])
    assert read.route("A", "done", "scrapped") == [("Cast", 90, 10), ("Turn", 85, 5), ("Grind", None, None)]
    assert read.minutes == {"Grind": 170} and not read.warnings


def test_an_unfinished_operations_loss_is_its_own_with_a_warning_if_it_need_not_be():
    def turned(loss):
        return started(100, ["Cast", 100, 1, 90, 10, "Completed"], ["Turn", 100, 2, 40, loss, "Work in Progress"])

    assert (turned(2).minutes, turned(2).warned) == ({"Turn": 48}, [])
    assert (turned(12).minutes, turned(12).warned) == (
        {"Turn": 38},
        [("loss_assumed", "Process Loss Qty (Operations)")],
    )


def test_a_completed_operation_with_too_few_pieces_has_lost_the_rest():
    order = [["A", "In Process", "Bush", 100], ["Cast", 100, 90, "Completed"], ["Turn", 100, 0, "Pending"]]
    read = Read(erpnext(order, steps=["Completed Qty", "Status"]))
    assert read.minutes == {"Turn": 90} and read.warned == [("loss_assumed", "Completed Qty (Operations)")]


def test_losses_are_read_without_the_completed_quantities():
    order = [
        ["A", "In Process", "Bush", 100],
        ["Cast", 9, 10, "Completed"],
        ["Turn", 9, 15, "Completed"],
        ["Pack", 100],
    ]
    assert Read(erpnext(order, steps=["Process Loss Qty", "Status"])).minutes == {"Pack": 85}


def test_overproduction_leaves_nothing_to_do_at_that_operation():
    assert started(10, ["Cast", 10, 1, 11, 0, "Completed"], ["Turn", 10, 2]).minutes == {"Turn": 10}


@pytest.mark.parametrize("listed", list(itertools.permutations(range(3))))
def test_operations_that_share_a_sequence_id_keep_the_work_that_each_has_left(listed):
    shared = [["Mill", 600, 1, 0, 0, "Pending"], ["Mark", 25, 1, 50, 0, "Completed"], ["Drill", 50, 1, 20, 0, ""]]
    read = started(50, *(shared[place] for place in listed), ["Bench", 100, 2])
    assert read.route("A") == ["Mark", "Drill", "Mill", "Bench"]
    assert read.minutes == {"Drill": 30, "Mill": 600, "Bench": 100}
    assert read.warned == [("parallel_steps", "Sequence ID (Operations)")]


def test_other_tables_number_the_steps_as_the_erp_does_whatever_is_finished():
    order = [["A", "In Process", "Bush", 5], ["Mill", 60, 1, 0, 0, "Pending"], ["Mark", 5, 1, 5, 0, "Completed"]]
    read = Read(erpnext(order, steps=PROGRESS) | {"alternatives.csv": "Order,Step,Alternative\nA,1,Mill 2\n"})
    assert read.route("A", "alternatives") == [("Mark", None), ("Mill", [{"machine": "Mill 2"}])]


def test_an_operation_that_was_skipped_is_still_planned():
    read = started(50, ["Mill", 600, 0, 0, 0, "Pending"], ["Mark", 25, 0, 50, 0, "Completed"], ["Pack", 50, 0])
    assert read.minutes == {"Mill": 600, "Pack": 50}
    assert read.warned == [("finished_out_of_order", "Completed Qty (Operations)")]


def test_pieces_that_a_later_operation_counts_have_passed_the_earlier_ones():
    read = started(50, ["Mill", 50, 1, 0, 0, "Pending"], ["Pack", 50, 2, 20, 0, "Work in Progress"])
    assert read.route("A", "done") == [("Mill", 20), ("Pack", 20)]
    assert read.warned == [("done_too_low", "Completed Qty (Operations)")]


@pytest.mark.parametrize("seed", range(60))
def test_the_work_left_is_that_of_a_simulated_shop(seed):
    """Pieces move through stages and some are lost. Within a stage, the operations are listed in any order."""
    dice, quantity, counts_again = random.Random(seed), 40, seed % 2
    alive = reached = quantity
    rows, left = [], {}
    for sequence in range(1, 5):
        stage = []
        for machine in (f"M{sequence}{letter}" for letter in "abc"[: dice.randint(1, 3)]):
            handled = reached if dice.random() < 0.7 else dice.randint(0, reached)
            lost = dice.choice([0, 0, dice.randint(0, min(handled, 4))])
            # The job card for the whole order books all that is missing as its loss.
            booked = quantity - handled + lost if counts_again and handled == alive else lost
            alive, reached = alive - lost, handled - lost
            status = "Completed" if reached + booked == quantity else "Work in Progress" if handled else "Pending"
            stage.append([machine, quantity, sequence, reached, booked, status])
            left[machine] = alive - reached
        rows += dice.sample(stage, len(stage))
    assert started(quantity, *rows).minutes == {machine: units for machine, units in left.items() if units}


def test_the_manufactured_quantity_has_passed_every_step_of_a_routing():
    orders = "ID,Status,Item To Manufacture,Qty To Manufacture,Manufactured Qty,Process Loss Qty\n"
    orders += "A,In Process,Pin,100,40,5\n"
    read = Read({"orders.csv": orders, "routings.csv": "Item,Machine,Unit time (min)\nPin,Saw,1\n,Lathe,2\n"})
    assert read.minutes == {"Saw": 55, "Lathe": 110} and read.warned == [("progress_unknown", "Status")]


def report(columns, *rows):
    header = ["Sr", "ID", "Status", "Qty To Manufacture"]
    header += [name if "(" in name else f"{name} (Work Order Operation)" for name in ("Workstation", "Time", *columns)]
    return Read(
        {"report.csv": as_csv([header, *([n, row[0], "Not Started", 10, *row[1:]] for n, row in enumerate(rows))])}
    )


@pytest.mark.parametrize("label", ["Index", "Idx"])
def test_the_index_orders_a_reports_rows_and_is_the_steps_code(label):
    read = report([label], ["A", "Bench", 1, 3], ["B", "Saw", 1, 1], ["A", "Saw", 1, 1], ["A", "Lathe", 1, 2])
    assert read.route("A", "code") == [("Saw", "1"), ("Lathe", "2"), ("Bench", "3")] and not read.warnings


def test_the_sequence_id_outranks_the_index():
    read = report(["Index", "Sequence ID"], ["A", "Bench", 1, 1, 2], ["A", "Saw", 1, 2, 1])
    assert read.route("A", "code") == [("Saw", "2"), ("Bench", "1")]


def test_a_report_with_neither_gets_a_warning():
    assert [code for code, _ in report([], ["A", "Bench", 1], ["A", "Saw", 1]).warned] == ["order_of_steps_assumed"]


@pytest.mark.parametrize("has_index", [True, False])
def test_a_report_with_materials_repeats_each_operation_for_each(has_index):
    steps = [["Saw", 10, 1], ["Wash", 5, 2], ["Wash", 5, 3]]
    rows = [["A", *step[: 2 + has_index], item] for item in ("Bar", "Oil") for step in steps]
    assert report([*["Index"] * has_index, "Item Code (Work Order Item)"], *rows).route("A") == ["Saw", "Wash", "Wash"]


def test_each_sub_assembly_of_a_multi_level_bom_numbers_its_operations_anew():
    operations = [["Saw", 1, 1, "BOM-Axle"], ["Lathe", 1, 2, "BOM-Axle"], ["Bench", 1, 1, "BOM-Cart"]]
    read = Read(erpnext([["A", "Not Started", "Cart", 1], *operations], steps=["Sequence ID", "BOM"]))
    assert read.route("A") == ["Saw", "Lathe", "Bench"] and not read.warnings


def assemblies(cart_plan, *axle_plans):
    cart = [["A", "Not Started", "Cart", 5, cart_plan], ["Bench", 60, "Bolt"], ["", "", "Axle"]]
    axles = ([[f"B{n}", "Not Started", "Axle", 10, plan], ["Lathe", 50, "Bar"]] for n, plan in enumerate(axle_plans))
    return Read(erpnext(cart, *axles, own=["Production Plan"], steps=["Item Code (Required Items)"]))


def test_an_order_waits_for_the_sub_assembly_of_its_own_production_plan():
    read = assemblies("PP-1", "PP-2", "PP-1")
    assert read.route("A", "after", "metadata") == [("Bench", [{"lot": "B1"}], None)] and not read.warnings


@pytest.mark.parametrize("plans", [("", ""), ("PP-1", "PP-2"), ("PP-1", "PP-1", "PP-1")])
def test_a_component_whose_order_is_not_certain_gets_a_warning(plans):
    read = assemblies(*plans)
    assert read.route("A", "after") == [("Bench", None)]
    assert read.warned == [("unlinked_component", "Item Code (Required Items)")]


@pytest.mark.parametrize(
    ("column", "harmless", "telling"),
    [
        ("Planned Start Date", "2027-02-26 08:00:00", "2027-03-03 08:00:00"),
        ("Planned End Date", "", "2027-03-03 08:00:00"),
        ("Production Plan Sub-assembly Item", "", "k3f9"),
        ("Max Producible Qty", "10", "4"),
        ("Is Subcontracted (Operations)", "0", "1"),
    ],
)
def test_an_unused_field_gets_a_warning_only_where_it_would_change_the_plan(column, harmless, telling):
    def warned(value, **options):
        files = erpnext([["A", "Not Started", "Pin", 10], ["Saw", 10, value]], steps=["X (X)"])
        files = {name: data.replace(b"X (X)", column.encode()) for name, data in files.items()}
        return [name for _, name in Read(files, **options).warned]

    assert (warned(harmless), warned(telling)) == ([], [column])
    assert warned(telling, column=(f"{column}=ignore",)) == []


def test_a_planned_start_may_be_matched_with_the_release_date():
    files = erpnext([["A", "Not Started", "Pin", 10, "2027-03-03 08:00:00"], ["Saw", 10]], own=["Planned Start Date"])
    read = Read(files, column=("Planned Start Date=Release date",))
    assert read.lots["A"]["release_at"] == "2027-03-03T08:00:00" and not read.warnings


@pytest.mark.parametrize(("transferred", "available", "is_short"), [(0, 10, False), (6, 4, False), (2, 4, True)])
def test_missing_materials_get_a_warning(transferred, available, is_short):
    names = ["Item Code", "Required Qty", "Transferred Qty", "Available Qty at Source Warehouse"]
    order = [["A", "Not Started", "Pin", 10], ["Saw", 10, "Bar", 10, transferred, available]]
    read = Read(erpnext(order, steps=[f"{name} (Required Items)" for name in names]))
    assert [code for code, _ in read.warned if code != "stock_assumed"] == ["material_short"] * is_short


def test_the_fields_that_change_no_plan_get_no_warning():
    stamp = "2027-02-26 08:00:00"
    own = {"Expected Delivery Date": "2027-03-05", "Lead Time": 90, "Sales Order": "SO-1", "Company": "Works"}
    own |= dict.fromkeys(("Planned Start Date", "Planned End Date", "Actual Start Date", "Created On"), stamp)
    steps = {"Hour Rate": 40, "Actual Operation Time": 12, "Pending Qty": 3, "Quality Inspection Required": 1}
    steps |= dict.fromkeys(("Planned Start Time", "Planned End Time", "Actual Start Time", "Actual End Time"), stamp)
    own |= dict.fromkeys(("Work-in-Progress Warehouse", "Scrap Warehouse", "Source Warehouse"), "Hall 2")
    own |= {"Backflush Raw Materials From Work-in-Progress Warehouse": 0, "Skip Material Transfer to WIP Warehouse": 1}
    steps |= {"WIP WH": "Hall 2", "Backflush Materials From WIP Warehouse": 0, "Operation Description": "Cut 2"}
    order = [["A", "Not Started", "Pin", 10, *own.values()], ["Saw", 10, *steps.values()]]
    read = Read(erpnext(order, own=own, steps=steps))
    assert read.minutes == {"Saw": 10} and not read.warnings


def test_each_order_that_is_left_out_is_listed_with_its_reason():
    statuses = ["Stock Reserved", "Completed", "Stopped", "Closed", "Cancelled", "Draft", "Not Started"]
    orders = [
        [[name, status, "Pin", 1, 2 if name == "G" else 1], ["Saw", 1]]
        for name, status in zip("ABCDEFG", statuses, strict=True)
    ]
    read = Read(erpnext(*orders, [["H", "Not Started", "Pin", 1, 1]], own=["Docstatus"]))
    assert list(read.lots) == ["A", "F"]
    assert [(each.id, each.row, each.reason) for each in read.summary.left_out] == [
        *((name, row, f'Its status is "{statuses[row - 2]}".') for row, name in enumerate("BCDE", 3)),
        ("G", 8, "Its document is cancelled."),
        ("H", 9, "It has no operations."),
    ]


def test_an_unknown_status_is_planned_with_a_warning():
    read = Read(erpnext([["A", "Hotovo", "Pin", 1], ["Saw", 1]]))
    assert read.warned == [("unknown_status", "Status")] and '"Hotovo"' in read.warnings[0].detail


def test_a_quantity_that_is_not_whole_keeps_its_time():
    read = Read(erpnext([["A", "Not Started", "Paint", 12.5], ["Mixer", 65, 12.5]], steps=["Batch Size"]))
    assert read.route("A", "unit_time") == [("Mixer", 5)] and read.warned == [
        ("quantity_rounded", "Qty To Manufacture")
    ]


def test_a_bad_figure_is_a_fault_at_its_cell():
    files = erpnext([["A", "In Process", "Pin", 9], ["Saw", 9, 1, 3, "some", "Pending"]], steps=PROGRESS)
    assert [place[1:] for place in places(faults_of(files | shop({"id": "Saw"})))] == [
        (2, "Process Loss Qty (Operations)")
    ]


@pytest.mark.parametrize(
    "header",
    [
        "name,status,production_item,qty,expected_delivery_date,"
        "operations.workstation,operations.time_in_mins,operations.completed_qty,operations.status",
        "ID,Status,Zu fertigender Artikel,Herzustellende Menge,Geplanter Liefertermin,Arbeitsplatz (Arbeitsgänge),"
        "Betriebszeit (Arbeitsgänge),Gefertigte Menge (Arbeitsgänge),Status (Arbeitsgänge)",
        "ID,Estado,Producto para manufactura,Cantidad para producción,Fecha prevista de entrega,"
        "Puesto de trabajo (Operaciones),Tiempo (Operaciones),Cantidad completada (Operaciones),Estado (Operaciones)",
    ],
)
def test_technical_names_and_other_languages(header):
    read = Read(
        {"a.csv": f"{header}\nA,In Process,Pin,10,2027-03-05,Saw,20,4,Work in Progress\nB,Closed,Pin,1,,Saw,1,0,\n"}
    )
    assert (read.minutes, read.lots["A"]["due_at"], read.warnings) == ({"Saw": 12}, "2027-03-05", [])


def test_a_steps_number_under_an_unknown_translation_gets_a_warning():
    header = "ID,Status,Herzustellende Menge,Arbeitsplatz (Arbeitsgänge),Zeit (Arbeitsgänge),Schwund (Arbeitsgänge)"
    assert Read({"a.csv": f"{header}\nA,Draft,10,Saw,20,4\n"}).warned == [("unknown_column", "Schwund (Arbeitsgänge)")]
