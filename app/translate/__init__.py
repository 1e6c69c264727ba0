"""From a request's bytes to the solver's problem, and from a plan to the tables that users read."""

from app.translate.acceptance import Accepted, accept, accept_study, variant
from app.translate.report import build_report, search_summary
from app.translate.rows import Report
from app.translate.translation import Translation, translate

__all__ = [
    "Accepted",
    "Report",
    "Translation",
    "accept",
    "accept_study",
    "build_report",
    "search_summary",
    "translate",
    "variant",
]
