"""A small order book for the tests of people, materials and loads, and what an import makes of tables beside it."""

import json
from textwrap import dedent
from types import SimpleNamespace

from tests.sheets.files import START, imported

ORDERS = """\
Job no,Part no,Qty,Due date,Op,Operation,Machine,Min/pc
J1,Shaft,100,2027-06-04,10,Cut,Saw,1
J1,Shaft,100,2027-06-04,20,Turning,Lathe 1,2
J2,Pump,40,2027-06-08,10,Assemble,Bench,5
J2,Pump,40,2027-06-08,20,Test,Rig,2
"""


def files_of(orders=ORDERS, **tables):
    """Each table is a CSV file of its keyword's name, in which an underscore stands for a space."""
    tables = {"jobs": orders, **tables}
    return {f"{name.replace('_', ' ')}.csv": dedent(text).strip("\n") for name, text in tables.items() if text}


def read(orders=ORDERS, *, files=None, options=None, **tables):
    result = imported(files_of(orders, **tables) | (files or {}), **START | (options or {}))
    request = json.loads(result.document)
    steps = {(lot["id"], place): step for lot in request["lots"] for place, step in enumerate(lot["route"])}
    return SimpleNamespace(
        request=request,
        steps=steps,
        summary=result.summary,
        kinds={table.sheet or table.file.removesuffix(".csv"): table.kind for table in result.summary.tables},
        said=lambda code: " ".join(each.detail for each in result.warnings if each.code == code),
        people={person["id"]: person for person in request.get("people", ())},
        skills={person["id"]: person.get("skills", []) for person in request.get("people", ())},
        needs={machine["id"]: machine["needs"] for machine in request["machines"] if "needs" in machine},
        materials={each.pop("id"): each for each in json.loads(result.document).get("materials", ())},
        uses={
            place: {use["material"]: use["per_unit"] for use in step["uses"]}
            for place, step in steps.items()
            if "uses" in step
        },
        makes={lot["id"]: lot["makes"] for lot in request["lots"] if "makes" in lot},
    )
