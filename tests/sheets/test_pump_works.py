"""The example that has late costs, materials, people, loads and progress, as JSON and as sheets."""

import json
from pathlib import Path

from app.reading.old_clients import has_newer_fields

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
