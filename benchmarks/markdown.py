"""Tables as the docs show them."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """The first column names the rows; the others are aligned as numbers."""
    rule = ["---", *["--:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, rule, *rows))


def cell(value: float, style: str = ",.1f") -> str:
    """Not a number stands for a figure that cannot be had, and infinity for no plan."""
    if math.isfinite(value):
        return format(value, style).removesuffix(".0") if style == ",.1f" else format(value, style)
    return "" if math.isnan(value) else "no plan"


def with_section(page: str, name: str, text: str) -> str:
    """The page, with `text` between its lines `<!-- name -->` and `<!-- end -->`."""
    pattern = rf"^<!-- {re.escape(name)} -->\n.*?^<!-- end -->$"
    page, count = re.subn(pattern, lambda _: f"<!-- {name} -->\n{text}\n<!-- end -->", page, flags=re.M | re.S)
    if count != 1:
        raise ValueError(f"the page needs one pair of lines <!-- {name} --> and <!-- end -->")
    return page
