"""People, their skills and hours, and the work that needs them."""

import csv
import io
import json
from datetime import datetime

import pytest

from tests.sheets.files import START, as_xlsx, faults_of, places
from tests.sheets.plants import ORDERS, files_of, read

SKILLS = {"Al": ["Saw", "Lathe 1"], "Bo": ["Lathe 1"]}
MATRIX = "Name,Saw,Lathe 1\nAl,x,x\nBo,,x"
WEEK = ["mon", "tue", "wed", "thu", "fri"]


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("skills", MATRIX),
        ("sheet1", "Skills matrix 2027,,,\nEmployee,Saw,Lathe 1,Total\nAl,\u2713,yes,2\nBo,no,X,1\nTotal,1,2,"),
        ("sheet1", ",Saw,Lathe 1\nAl,1,1\nBo,0,1"),
        ("sheet1", "No,Name,Dept,saw,LATHE 1\n1,Al,A,2,4\n2,Bo,A,0,3\nKey,,,,\n1,in training,,,"),
        ("sheet1", "Operator \\ Machine,Saw,Lathe 1\nAl,\u25cf,\u25d5\nBo,\u25cb,\u25d1"),
        ("Qualifikationsmatrix", "Pers.-Nr.;Mitarbeiter;Saw;Lathe 1\n4411;Al;ja;ja\n4412;Bo;nein;ja"),
        ("polyvalence", "Nom;Saw;Lathe 1\nAl;U;L\nBo;-;O"),
        ("skills", "Saw,Lathe 1,Name\nx,x,Al\n,x,Bo"),
        ("sheet1", ",Al,Bo\nSaw,x,\nLathe 1,x,x"),
        ("sheet1", "Machine / Operator,Al,Bo\nSaw,x,\nLathe 1,x,x"),
        ("skills", "Work center,Al,Bo\nSaw,x,\nLathe 1,x,x"),
        ("sheet1", "Skill,Al,Bo\nSaw,100%,0%\nLathe 1,75%,50%"),
        ("sheet1", 'Name,Skills\nAl,"Saw, lathe 1"\nBo,Lathe 1'),
        ("sheet1", "Name,Skills\nAl,Saw (3) / Lathe 1 (4)\nBo,Lathe 1: 2"),
        ("staff", "Employee ID,Name,Skill 1,Skill 2\n7,Al,Saw,Lathe 1\n8,Bo,Lathe 1,"),
        ("sheet1", "Operator,Machine,Level\nAl,Saw,3\n,Lathe 1,2\nBo,Lathe 1,4\nBo,Saw,0"),
        ("operators", 'Machine,Operators\nSaw,Al\nLathe 1,"Al, Bo"'),
        ("operarios", "Nombre;Habilidades\nAl;Saw, Lathe 1\nBo;Lathe 1"),
    ],
)
def test_each_form_of_a_skills_table_makes_the_machines_need_its_people(name, table):
    plant = read(**{name: table})
    assert plant.skills == SKILLS
    assert plant.needs == {"Saw": [{"skill": "Saw"}], "Lathe 1": [{"skill": "Lathe 1"}]}
    assert '"Saw", "Lathe 1"' in plant.said("needs_assumed")
    assert '"Bench", "Rig"' in plant.said("machines_without_people")
    assert plant.summary.people == 2


def test_a_matrix_in_a_workbook_is_found_among_other_sheets():
    matrix = [
        ["Cross-training"],
        ["Updated", datetime(2027, 1, 4)],
        [None, None, "Machining", None],
        ["Badge #", "Team member", "Saw", "Lathe 1", "% trained"],
        [4411, "Al", 1, 1, 1.0],
        [4412, "Bo", None, 1, 0.5],
    ]
    book = as_xlsx(
        Jobs=list(csv.reader(io.StringIO(ORDERS))),
        Training=matrix,
        Capability=[[None, "Saw", "Bench"], ["Shaft", "x", None], ["Pump", None, "x"]],
        Matrix=[[None, "Red", "Blue"], ["Red", 0, 5], ["Blue", 2, 0]],
        Roster=[["Employee", "Mon", "Tue"], ["Al", "x", "x"]],
        Customers=[["Name", "City", "Active"], ["Acme", "Ulm", "yes"]],
    )
    plant = read(None, files={"plant.xlsx": book})
    assert [name for name, kind in plant.kinds.items() if kind != "unknown"] == ["Jobs", "Training"]
    assert plant.skills == SKILLS


def test_a_skill_may_be_called_operator():
    machines = "Machine,Skill,Setup skill\nSaw,Operator,Setter\nLathe 1,,\nBench,,\nRig,,"
    plant = read(machines=machines, skills="Name,Employee no,Setter,Operator\nAl,1,x,x\nBo,2,,x")
    assert plant.skills == {"Al": ["Setter", "Operator"], "Bo": ["Operator"]}


def test_a_learner_works_alone_only_where_nobody_knows_more():
    plant = read(skills="Name,Saw,Lathe 1,Rig\nAl,3,1,trainee\nBo,1,0,x\nCy,?,0,0")
    assert plant.skills == {"Al": ["Saw", "Lathe 1"], "Bo": ["Rig"], "Cy": []}
    assert all(name in plant.said("level_assumed") for name in ('"Bo: Saw"', '"Al: Rig"', 'have "Lathe 1"'))
    assert '"?"' in plant.said("unknown_level")


def test_a_skill_may_name_a_group_a_kind_of_machine_or_an_operation():
    machines = "Machine,Group\nSaw,Saws\nLathe 1,\nBench,\nRig,"
    plant = read(machines=machines, skills="Name,Saws,Saw,Lathe,Assemble,Rig\nAl,x,,x,,\nBo,,x,,x,")
    assert plant.needs == {"Saw": [{"skill": "Saw"}], "Lathe 1": [{"skill": "Lathe"}]}
    assert plant.steps["J2", 0]["needs"] == [{"skill": "Assemble"}]
    assert "Saw" in plant.skills["Al"]
    assert '"Rig"' in plant.said("nobody_marked")


def test_machines_state_their_skill_their_setter_and_their_crew():
    plant = read(
        people='Name,Skills\nAl,"Turning, Setting"\nBo,Sawing',
        machines="""
            Machine,Skill,Setup skill,Crew,During
            Saw,Sawing,,,Run only
            Lathe 1,Turning,Setting,50%,
            Bench,,,2,
            Rig,Setting,,0,
        """,
    )
    assert plant.needs == {
        "Saw": [{"skill": "Sawing", "during": "run"}],
        "Lathe 1": [{"skill": "Setting", "during": "setup"}, {"skill": "Turning", "during": "run", "amount": 0.5}],
        "Bench": [{"skill": "anyone", "amount": 2}],
        "Rig": [{"skill": "Setting", "during": "setup"}],
    }
    assert all("anyone" in skills for skills in plant.skills.values())
    assert "needs" not in plant.steps["J1", 1]


def test_the_table_and_the_column_of_needs_take_skills_beside_resources():
    plant = read(
        people="Name,Skills\nAl,Set\nBo,Set",
        resources="Resource,Capacity\nCrane,1",
        machines='Machine,Needs\nSaw,"set (setup), Crane"\nLathe 1,Al\nBench,\nRig,',
        needs="Machine,Operation,Skill,During,Operators\nBench,,Set,run,2\n,Test,Bo,,25%",
    )
    assert plant.needs == {
        "Saw": [{"skill": "Set", "during": "setup"}, {"resource": "Crane"}],
        "Lathe 1": [{"skill": "Al"}],
        "Bench": [{"skill": "Set", "during": "run", "amount": 2}],
    }
    assert plant.steps["J2", 1]["needs"] == [{"skill": "Bo", "amount": 0.25}]


def test_a_steps_crew_and_operator_replace_what_its_machine_would_need():
    plant = read(
        """
        Order,Qty,Machine,Min/pc,Operators,Operator
        Pair,5,Lathes,1,2,
        Named,5,L1,1,,Bo
        Usual,5,L1,1,,
        Either,5,L1,1,,Al / Bo
        Gone,5,L2,1,,Zed
        """,
        machines="Machine,Group\nL1,Lathes\nL2,Lathes",
        skills="Name,L1,L2\nAl,x,x\nBo,x,x",
    )
    assert plant.needs == {"L2": [{"skill": "L2"}]}
    assert plant.steps["Pair", 0]["alternatives"] == [
        {"machine": name, "needs": [{"skill": name, "amount": 2}]} for name in ("L1", "L2")
    ]
    needs = {order: plant.steps[order, 0].get("needs") for order in ("Named", "Usual", "Either", "Gone")}
    assert needs == {
        "Named": [{"skill": "Bo"}],
        "Usual": [{"skill": "L1"}],
        "Either": [{"skill": "Al or Bo"}],
        "Gone": None,
    }
    assert '"Zed"' in plant.said("unknown_person")


def test_a_person_who_is_named_beside_a_crew_is_one_of_it():
    plant = read("Order,Qty,Machine,Min/pc,Crew,Operator\nA,1,Saw,1,2,Al", staff="Name\nAl\nBo")
    assert plant.steps["A", 0]["needs"] == [{"skill": "anyone"}, {"skill": "Al"}]


def test_a_skill_that_nobody_has_is_a_fault_at_its_cell():
    files = files_of("Order,Qty,Machine,Min/pc,Skill\nA,1,Saw,1,Wleding", people="Name,Skills\nAl,Welding")
    assert places(faults_of(files, **START)) == [("unknown_skill", 2, "Skill")]


def test_a_shift_is_a_calendar_a_named_shift_or_hours():
    plant = read(
        skills="Name,Saw,Rig\nAl,x,\nBo,x,\nCy,x,x\nDi,x,",
        staff="Name,Shift,Active\nAl,early,yes\nBo,Mon-Thu 2pm-10pm,yes\nCy,22-6,yes\nDi,Early,no",
        shifts="Shift,Days,Start,End\nEarly,Mon-Fri,06:00,14:00\nLate,Mon-Sun,14:00,06:00",
    )
    calendars = {calendar["id"]: calendar["shifts"] for calendar in plant.request["calendars"]}
    assert {name: calendars[person["calendar"]] for name, person in plant.people.items()} == {
        "Al": [{"days": WEEK, "start": "06:00", "end": "14:00"}],
        "Bo": [{"days": WEEK[:4], "start": "14:00", "end": "22:00"}],
        "Cy": [{"days": WEEK, "start": "22:00", "end": "6:00"}],
    }
    assert '"Cy"' in plant.said("days_assumed") and '"Di"' in plant.said("person_left_out")


def test_a_shift_with_no_hours_is_a_fault():
    files = files_of(people="Name,Skills,Shift\nAl,Saw,Early")
    assert places(faults_of(files, **START)) == [("unknown_calendar", 2, "Shift")]


@pytest.mark.parametrize(
    ("name", "table", "field", "span"),
    [
        ("absences", "Name,From,To,Reason\nAl,2027-03-02,2027-03-04,Flu", "downtime", ("2027-03-02", "2027-03-04")),
        ("Urlaub", "Mitarbeiter;Von;Bis\nal;02.03.2027;04.03.2027", "downtime", ("2027-03-02", "2027-03-04")),
        ("holidays", "Employee,Date\nAl,2027-03-02", "downtime", ("2027-03-02", "2027-03-02")),
        ("downtime", "Resource,Start,End\nAl,2027-03-02,2027-03-04", "downtime", ("2027-03-02", "2027-03-04")),
        (
            "overtime",
            "Employee,Date,From,To\nAl,2027-03-06,22:00,02:00",
            "overtime",
            ("2027-03-06T22:00", "2027-03-07T02:00"),
        ),
    ],
)
def test_absences_and_overtime_go_to_the_person(name, table, field, span):
    plant = read(skills=MATRIX, **{name: table})
    assert plant.people["Al"][field] == [dict(zip(("start_at", "end_at"), span, strict=True))]
    assert field not in plant.people["Bo"]


def test_downtime_tells_a_machines_technician_from_an_absent_person():
    downtime = "Machine,Person,From,Until\nSaw,Al,2027-03-02,2027-03-02\n,Bo,2027-03-03,\n,Zed,2027-03-03,2027-03-03"
    plant = read(skills=MATRIX, downtime=downtime)
    owners = [*plant.request["machines"], *plant.people.values()]
    assert [each["id"] for each in owners if "downtime" in each] == ["Saw", "Bo"]
    assert '"Bo"' in plant.said("no_end") and '"Zed"' in plant.said("unknown_person")


def test_an_absence_in_the_list_of_people_is_said_to_be_unused():
    assert '"Absent from"' in read(people="Name,Skills,Absent from\nAl,Saw,2027-03-02").said("unused_column")


def test_two_people_of_one_name_are_told_apart_by_their_numbers():
    plant = read(
        employees="Employee no,First name,Last name,Skills\n1,Al,Berg,Saw\n2,Al,Berg,Rig",
        leave='Employee,Date\n2,2027-03-02\n"Berg, Al",2027-03-03',
    )
    assert plant.skills == {"Al Berg": ["Saw"], "Al Berg (2)": ["Rig"]}
    assert [person["downtime"][0]["start_at"] for person in plant.people.values()] == ["2027-03-03", "2027-03-02"]


def test_the_shops_people_take_absences_and_needs_from_tables():
    shop = {"machines": [{"id": "Saw"}], "people": [{"id": "Al", "skills": ["Cut"]}]}
    orders = "Order,Qty,Machine,Min/pc,Skill\nA,1,Saw,1,cut"
    plant = read(orders, files={"shop.json": json.dumps(shop)}, absences="Name,Date\nAl,2027-03-02")
    assert plant.steps["A", 0]["needs"] == [{"skill": "Cut"}]
    assert plant.people["Al"]["downtime"] == [{"start_at": "2027-03-02", "end_at": "2027-03-02"}]


def test_people_whom_nothing_needs_stay_out_of_the_request():
    plant = read(staff="Name,Shift\nAl,Early")
    assert "people" not in plant.request and plant.said("unused_table")


def test_without_people_an_operator_is_metadata_and_a_list_of_names_is_resources():
    orders = "Order,Qty,Machine,Min/pc,Needs,Operator,Skill\nA,1,Saw,1,Al,Bo,Cut"
    plant = read(orders, people="Name,Capacity\nAl,2")
    assert plant.request["resources"] == [{"id": "Al", "capacity": 2}] and "people" not in plant.request
    assert plant.request["lots"][0]["metadata"] == {"Operator": "Bo", "Skill": "Cut"}
    assert '"Skill"' in plant.said("unused_column")


def test_a_column_can_be_matched_by_hand():
    plant = read(crew="Wer,Kann\nAl,Saw", options={"column": ("Wer=Person", "Kann=Skills")})
    assert plant.skills == {"Al": ["Saw"]}
