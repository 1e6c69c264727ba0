import json

from benchmarks.random_plants import main

CHECKER = """
import json, sys
request = json.load(open(sys.argv[1]))
if any(lot["quantity"] > 1 for lot in request["lots"]):
    print("lot A: is too large")
    sys.exit(1)
"""


def test_a_checkers_objection_fails_the_run_and_its_case_is_made_small(tmp_path, capsys):
    lots = [{"id": name, "quantity": 5, "due": 3, "route": [{"machine": "M", "unit_time": 1}]} for name in "AB"]
    request = {"machines": [{"id": "M"}], "lots": lots, "solver": {"max_evaluations": 10}}
    (tmp_path / "case.json").write_text(json.dumps({"request": request}))
    (tmp_path / "checker.py").write_text(CHECKER)
    arguments = [tmp_path / "checker.py", "--cases", tmp_path / "case.json", "--shrink", tmp_path / "small"]
    assert main([str(each) for each in arguments]) == 1
    assert "| First plans | 1 | 1 | 1 | 0 |" in capsys.readouterr().out
    small = json.loads((tmp_path / "small" / "the-checker-is-too-large.json").read_text())
    assert small["request"]["lots"] == [{"id": "B", "quantity": 2, "route": [{"machine": "M", "unit_time": 1}]}]
