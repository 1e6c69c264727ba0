"""Tables as the docs show them."""

from __future__ import annotations

from collections.abc import Sequence


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """The first column names the rows; the others are aligned as numbers."""
    rule = ["---", *["--:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, rule, *rows))


def verdict(target: str, is_met: bool) -> str:
    return f"- Target: {target}. **{'Met' if is_met else 'Missed'}.**"
