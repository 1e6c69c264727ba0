"""A pytest plugin for CI, where every tool is installed: a test that is skipped fails the run."""

import pytest


def pytest_sessionfinish(session):
    if hasattr(session.config, "workerinput"):
        return
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    skipped = reporter.stats.get("skipped", [])
    if skipped:
        reporter.write_line(f"\n{len(skipped)} skipped, and nothing may be skipped in this run", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
