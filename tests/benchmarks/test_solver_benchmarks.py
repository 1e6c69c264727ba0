import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks import instances
from benchmarks.__main__ import SUITES, main
from benchmarks.bench import checked_objective
from benchmarks.markdown import with_section
from benchmarks.quality import TABLE_1
from solver import HOUR, Options, solve

ROOT = Path(__file__).parents[2]
TWO_JOBS = "# Machine 1 has 2 + 4 hours of work, and need not wait.\n2 2\n0 3 1 2\n1 4 0 1\n"


def optima(folder, best_known, *arguments):
    """Runs that suite on a shop whose optimum is 6."""
    (folder / "jobshop").mkdir(exist_ok=True)
    for name in TABLE_1:
        (folder / "jobshop" / name).write_text(TWO_JOBS)
    rows = [f"{name},{best_known}" for name in TABLE_1]
    (folder / "jobshop-makespan.csv").write_text("\n".join(["instance,best_known", *rows]))
    usual = ["--data", folder, "--suites", "optima", "--only", "la0*", "--records", folder / "records"]
    main([str(each) for each in (*usual, *arguments)])


def test_a_flexible_file_gives_steps_with_alternatives(tmp_path):
    (tmp_path / "shop").write_text("1\t2\t1.5\n 2  2 1 5 2 4  1 2 7\n")
    (lot,) = instances.problem_of(instances.flexible_shop(tmp_path / "shop")).lots
    assert [[(o.machine, o.unit_time / HOUR) for o in step.options] for step in lot.route] == [
        [(0, 5), (1, 4)],
        [(1, 7)],
    ]


def test_due_dates_follow_singer_and_pinedo(tmp_path):
    (tmp_path / "shop").write_text("10 1\n" + "0 15\n" * 10)
    problem = instances.problem_of(instances.with_due_dates(instances.job_shop(tmp_path / "shop"), "1.3"))
    assert [lot.tardiness_cost for lot in problem.lots] == [4, 4, 2, 2, 2, 2, 2, 2, 1, 1]
    assert ({lot.due for lot in problem.lots}, problem.weights.makespan) == ({19 * HOUR}, 0)


def test_the_one_machine_files_give_the_instance_of_that_number(tmp_path):
    def jobs(request):
        lots = instances.problem_of(request).lots
        return [
            (lot.route[0].options[0].unit_time / HOUR, lot.due / HOUR, lot.earliness_cost, lot.tardiness_cost)
            for lot in lots
        ]

    (tmp_path / "sch").write_text(" 2\n 1\n 9 9 9\n 2\n 11 1 2\n 8 3 4\n")
    (tmp_path / "wt").write_text("9 9 9 9 9 9\n1 2 3 4 5 6\n")
    assert jobs(instances.common_due_date(tmp_path / "sch", 2, "0.4")) == [(11, 7, 1, 2), (8, 7, 3, 4)]
    assert jobs(instances.weighted_tardiness(tmp_path / "wt", 2, size=2)) == [(1, 5, 0, 3), (2, 6, 0, 4)]


@pytest.mark.parametrize(("best_known", "difference"), [(6, "+0.00%"), (5, "+20.00%"), (8, "-25.00%")])
def test_a_suite_prints_the_chosen_rows_and_keeps_only_a_record(tmp_path, capsys, best_known, difference):
    optima(tmp_path, best_known, "--solvers", "ga", "auto")
    printed = capsys.readouterr().out
    assert f"| la01 | {best_known} | 6 | 6 |\n| la06 | {best_known} | 6 | 6 |\n| **mean" in printed
    assert f"| {difference} | {difference} |" in printed
    kept = {file.stem: json.loads(file.read_text())["makespan"] for file in tmp_path.glob("records/*")}
    assert kept == ({"la01": 6, "la06": 6} if best_known > 6 else {})


def test_another_checkout_runs_its_own_code(tmp_path, capsys):
    for package in ("app", "solver"):
        shutil.copytree(ROOT / package, tmp_path / "copy" / package)
    with (tmp_path / "copy" / "solver" / "__init__.py").open("a") as source:
        source.write("\nfrom types import SimpleNamespace as N\nbreakdown = lambda *_: N(costs=N(objective=9.0))\n")
    optima(tmp_path, 6, "--solvers", "auto", "other", "--against", tmp_path / "copy")
    assert "| `auto` | `auto` at copy |\n| --- | --: | --: | --: |\n| la01 | 6 | 6 | 9 |" in capsys.readouterr().out


def test_a_kept_run_is_not_made_again_and_a_long_one_gets_a_column(tmp_path, capsys):
    usual = ["--suites", "fresh", "--only", "20x10-loose-*", "--solvers", "auto", "--time-factor", "0.002"]
    main([*usual, "--keep", str(tmp_path / "runs.csv"), "--long", "30"])
    first = capsys.readouterr()
    main([*usual, "--keep", str(tmp_path / "runs.csv")])
    again = capsys.readouterr()
    assert (len(first.err.splitlines()), again.err) == (2, "")
    assert " in 0.06 s | Ratio |" in first.out
    assert again.out == first.out


def test_tables_go_between_their_markers(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("Before\n<!-- optima -->\nold\n<!-- end -->\nBetween\n<!-- plant -->\nkept\n<!-- end -->\n")
    optima(tmp_path, 6, "--solvers", "auto", "--write", page)
    assert page.read_text().startswith("Before\n<!-- optima -->\n| Instance | Best known | `auto` |\n")
    assert page.read_text().endswith("\n\nSeed 0.\n<!-- end -->\nBetween\n<!-- plant -->\nkept\n<!-- end -->\n")


def test_the_docs_have_a_place_for_every_suite():
    page = (ROOT / "docs" / "benchmarks.md").read_text()
    assert all("NEW" in with_section(page, name, "NEW") for name in SUITES)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--suites", "plant"], "need --data"),
        (["--against", "nowhere"], "nowhere is no checkout"),
        (["--suites", "books", "--write", str(ROOT / "README.md")], "<!-- books -->"),
    ],
)
def test_bad_arguments_are_refused_before_any_run(capsys, arguments, message):
    with pytest.raises(SystemExit):
        main([*arguments, "--solvers", "ga"])
    assert message in capsys.readouterr().err


def test_an_invalid_plan_gets_no_figure():
    problem = instances.problem_of(instances.streaming_shop("3x3-tight-101"))
    plan = solve(problem, Options("ga", max_evaluations=1)).plan
    with pytest.raises(RuntimeError, match="invalid plan"):
        checked_objective(problem, replace(plan, end=plan.end - 1))


def test_the_moves_share_all_the_effort_between_them(capsys):
    main(["--suites", "moves", "--only", "20x10-tight", "--solvers", "auto", "--time-factor", "0.05"])
    rows = capsys.readouterr().out.split("| Share of the effort spent | 20x10-tight |")[1].strip().splitlines()[1:]
    assert len(rows) > 5
    assert sum(float(row.split("|")[2].strip(" %")) for row in rows) == pytest.approx(100, abs=1)
