"""Run sweeps within their stated bounds, and report what each one covered."""

import argparse
import textwrap
import time
import tomllib
from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from importlib.resources import files
from string import Formatter
from types import ModuleType
from typing import Any

from proofs.symbolic.claims import RefutedError

COVERAGE = tomllib.loads(files("tnformal.catalog").joinpath("coverage.toml").read_text(encoding="utf-8"))


def module_of(result: str) -> ModuleType:
    """Return the module that checks the result with this id."""
    return import_module(f"proofs.symbolic.{result.replace('-', '_')}")


def count_cases(module: ModuleType, table: Mapping[str, Any]) -> dict[str, int]:
    """Sweep within the bounds of `table`. Fail unless its sentence states them all, and each kind occurs."""
    bounds = {key: value for key, value in table.items() if key != "coverage"}
    stated = {field for _, field, _, _ in Formatter().parse(table["coverage"]) if field}
    if stated != set(bounds):
        raise RefutedError(f"the sentence states the bounds {sorted(stated)}, not {sorted(bounds)}")
    counts = Counter(module.sweep(**bounds))
    if missing := [kind for kind in module.KINDS if not counts[kind]]:
        raise RefutedError(f"the sweep met no {' and no '.join(missing)}")
    return {kind: counts[kind] for kind in module.KINDS}


def report(result: str) -> tuple[bool, str]:
    """Return whether the sweep of a result passes, and the lines that say so."""
    table, start = COVERAGE[result], time.process_time()
    try:
        counts = count_cases(module_of(result), table)
    except Exception as error:  # a fault of the library fails this result, and the others still run
        return False, f"{result}: FAILED\n{_paragraph(f'{type(error).__name__}: {error}')}"
    ran = "; ".join(f"{count:,} {kind}" for kind, count in counts.items())
    lines = _paragraph(table["coverage"].format_map(table)), _paragraph(f"Ran: {ran}.")
    return True, "\n".join([f"{result}: ok ({time.process_time() - start:.1f} s)", *lines])


def main(arguments: Sequence[str]) -> int:
    """Run the named sweeps, or all, on two processes. Return the exit status."""
    parser = argparse.ArgumentParser(prog="nox -s proofs --", description=__doc__)
    parser.add_argument("ids", nargs="*", metavar="ID", help="a result, such as theorem-3; by default all")
    results = list(dict.fromkeys(parser.parse_args(arguments).ids or COVERAGE))
    if unknown := [result for result in results if result not in COVERAGE]:
        parser.error(f"no sweep for {', '.join(unknown)}; choose from {', '.join(COVERAGE)}")
    passed = 0
    with ProcessPoolExecutor(min(2, len(results))) as pool:
        for ok, text in pool.map(report, results):
            passed += ok
            print(text, end="\n\n", flush=True)
    print(f"{passed} of {len(results)} sweeps passed.")
    return int(passed < len(results))


def _paragraph(text: str) -> str:
    return textwrap.fill(text, 100, initial_indent="  ", subsequent_indent="  ")
