"""The example that has late costs, materials, people, loads and progress, as JSON and as sheets."""

import json
from collections import defaultdict
from pathlib import Path

from app.reading.old_clients import has_newer_fields
from tests.translate.bodies import schedule_of

EXAMPLES = Path(__file__).parents[2] / "examples"
REQUEST = json.loads((EXAMPLES / "pump-works.json").read_bytes())
SHEETS = [("files", (path.name, path.read_bytes())) for path in sorted((EXAMPLES / "pump-works").iterdir())]


def test_the_sheets_import_as_the_json(server):
    answer = server.http.post("/imports", params={"api_version": "0.3"}, files=SHEETS).json()
    assert (answer["request"], answer["warnings"]) == (REQUEST, [])
    assert (answer["summary"]["people"], answer["summary"]["materials"]) == (4, 5)


def test_an_old_client_gets_no_newer_field_and_is_told_what_is_lost(server):
    answer = server.http.post("/imports", files=SHEETS).json()
    assert not has_newer_fields(answer["request"])
    assert answer["summary"].keys() == {"tables", "notes", "orders", "steps", "machines"}
    lost = " ".join(each["detail"] for each in answer["warnings"] if each["code"] == "needs_newer_api")
    assert all(field in lost for field in ("people", "materials", "load_size", "late_fee", "scrapped"))
    assert server.http.post("/validate", json=answer["request"]).status_code == 200


def test_each_rule_shows_in_the_plan():
    plan = schedule_of(REQUEST | {"solver": {"max_evaluations": 20_000}})
    runs = defaultdict(list)
    for each in plan["operations"]:
        runs[each["lot"], each["code"]].append(each)

    # Late costs and materials: the seal kits last for one order of pumps, and the more important one gets them.
    late = {lot["id"] for lot in plan["lots"] if any(sublot.get("tardiness") for sublot in lot["sublots"])}
    assert "WO-307" in late and late.isdisjoint(("WO-304", "WO-306"))
    assert max(each["start_at"] for each in runs["WO-307", "10"]) >= "2027-03-04"
    assert max(each["start_at"] for each in runs["WO-303", "10"]) >= "2027-03-02T08:00"

    # Loads: orders of one recipe go into the furnace together.
    loads = defaultdict(set)
    for each in (each for each in plan["operations"] if each["machine"] == "Furnace"):
        loads[each["load"]].add(each["lot"])
    assert max(map(len, loads.values())) > 1 and {"WO-303"} in loads.values()

    # People: two assemble a pump, and nobody grinds on the evening when Dora is away.
    assert all(len({entry["person"] for entry in each["staff"]}) >= 2 for each in runs["WO-306", "10"])
    grinding = [entry for each in plan["operations"] if each["machine"] == "Grinder" for entry in each["staff"]]
    assert grinding and all(e["end_at"][:16] <= "2027-03-02T14:00" or e["start_at"] > "2027-03-03" for e in grinding)

    # Progress: two shafts were scrapped, and the housings come back from the coater on Tuesday.
    assert sum(each["quantity"] for each in runs["WO-301", "40"]) == 40
    assert runs["WO-305", "20"][0]["start_at"] >= "2027-03-02T10:00"
