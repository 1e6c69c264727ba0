from dataclasses import replace

import pytest

from benchmarks import instances
from benchmarks.__main__ import main
from benchmarks.bench import checked_objective
from benchmarks.quality import TABLE_1
from solver import HOUR, Options, solve

TWO_JOBS = "# Machine 1 has 2 + 4 hours of work, and need not wait.\n2 2\n0 3 1 2\n1 4 0 1\n"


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


@pytest.mark.parametrize(("best_known", "gap", "verdict"), [(6, "0.00%", "Met"), (5, "20.00%", "Missed")])
def test_a_suite_prints_its_table_and_judges_its_target(tmp_path, capsys, best_known, gap, verdict):
    (tmp_path / "jobshop").mkdir()
    for name in TABLE_1:
        (tmp_path / "jobshop" / name).write_text(TWO_JOBS)
    rows = [f"{name},{best_known}" for name in TABLE_1]
    (tmp_path / "jobshop-makespan.csv").write_text("\n".join(["instance,best_known", *rows]))
    main(["--data", str(tmp_path), "--suites", "optima", "--solvers", "ga", "auto"])
    printed = capsys.readouterr().out
    assert f"| la01 | {best_known} | 6 | 6 |" in printed
    assert f"| {gap} | {gap} |" in printed
    assert f"**{verdict}.**" in printed


def test_a_public_suite_asks_for_its_data(capsys):
    with pytest.raises(SystemExit):
        main(["--suites", "plant", "--solvers", "ga"])
    assert "need --data" in capsys.readouterr().err


def test_an_invalid_plan_gets_no_figure():
    problem = instances.problem_of(instances.streaming_shop("3x3-tight-101"))
    plan = solve(problem, Options("ga", max_evaluations=1)).plan
    with pytest.raises(RuntimeError, match="invalid plan"):
        checked_objective(problem, replace(plan, end=plan.end - 1))
