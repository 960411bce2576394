"""Keeps a page's tables of Python true, by running them."""

import re
from pathlib import Path


def run_last_column(page: str, names: dict[str, object]) -> None:
    """Evaluate the code in the last column of each table row of `page`. A row without any is an error."""
    text = Path(__file__).with_name(page).read_text(encoding="utf-8")
    bodies = re.findall(r"^\| --- .*\n((?:\|.*\n)+)", text, re.MULTILINE)
    if not bodies:
        raise ValueError(f"{page} has no table")
    for row in "".join(bodies).splitlines():
        expressions = re.findall(r"`(.+?)`", row.split("|")[-2])
        if not expressions:
            raise ValueError(f"{page}: no code in the row {row}")
        for expression in expressions:
            eval(compile(expression, f"{page}: {expression}", "eval"), names)
