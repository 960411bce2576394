"""Run the mutants, list those that survive without a reason in equivalent.toml, and print the score."""

import argparse
import os
import sys
import tomllib
from collections import Counter
from pathlib import Path

import pytest

from tests.mutants.mutations import digest, mutants_of
from tests.mutants.trial import Trial

PACKAGES = ["foundations", "probabilistic", "neural", "logical", "hybrid"]
FOLDERS = [Path("tnformal", package).resolve() for package in PACKAGES]
TESTS = [
    *(f"tests/{package}" for package in PACKAGES),
    "tests/formats/test_rules_files.py",
    "tests/test_display.py",
    *map(str, FOLDERS),
]
TARGET = 0.95


def is_within(module, prefix):
    return f"{module}.".startswith(f"{prefix}.")


def main():
    parser = argparse.ArgumentParser(prog="nox -s mutants --")
    parser.add_argument("modules", nargs="*", metavar="MODULE", help="such as neural or hybrid.fitting")
    parser.add_argument("--sample", type=int, metavar="N", help="try only N mutants, drawn at random")
    parser.add_argument("--seed", type=int, default=0, help="of the sample")
    parser.add_argument(
        "--patience", type=float, default=0.5, help="seconds of other modules' tests for a mutant"
    )
    parser.add_argument("--processes", type=int, default=os.cpu_count())
    options = parser.parse_args()

    modules = {
        ".".join(path.relative_to(folder.parent).with_suffix("").parts): path
        for folder in FOLDERS
        for path in sorted(folder.rglob("*.py"))
    }
    chosen = {name.removeprefix("tnformal.") for name in options.modules or PACKAGES}
    if unknown := {prefix for prefix in chosen if not any(is_within(name, prefix) for name in modules)}:
        parser.error(f"{min(unknown)} is no module of {', '.join(PACKAGES)}")
    paths = [path for name, path in modules.items() if any(is_within(name, prefix) for prefix in chosen)]
    mutants = [mutant for path in paths for mutant in mutants_of(path)]
    sample = sorted(mutants, key=lambda m: digest(options.seed, m.function.name, m.change))[: options.sample]

    listed = equivalents()
    equivalent = {mutant for mutant in sample if (mutant.function.name, mutant.change) in listed}
    trial = Trial([m for m in sample if m not in equivalent], FOLDERS, options.patience, options.processes)
    if status := pytest.main(
        [
            *TESTS,
            "-qq",
            "--assert=plain",
            "--capture=sys",
            "-p",
            "no:cacheprovider",
            "-p",
            "no:unraisableexception",
        ],
        plugins=[trial],
    ):
        return status

    print("\nSurvivors:")
    for mutant in mutants:
        if trial.fates.get(mutant) == "survived":
            print(f"{mutant.function.name}: {mutant.change}")
    stale = listed - {(mutant.function.name, mutant.change) for mutant in mutants}
    stale = sorted(
        entry for entry in stale if modules.get(".".join(entry[0].split(".")[:2])) in [*paths, None]
    )
    for function, change in stale:
        print(f"equivalent.toml lists a mutant that is gone: {function}: {change}")
    print(f"\n{len(sample)} of {len(mutants)} mutants")
    score = print_scores(trial.fates | dict.fromkeys(equivalent, "equivalent"))
    return int(score < TARGET or bool(stale))


def equivalents():
    tables = tomllib.loads(Path(__file__).with_name("equivalent.toml").read_text(encoding="utf-8"))
    return {
        (name, change) for name, reasons in tables.items() for group in reasons.values() for change in group
    }


def print_scores(fates):
    """Print a row for each package and one for all, whose score is returned."""
    columns = ["killed", "timed out", "survived", "equivalent"]
    row = ("{:<14}" + "{:>12}" * 5).format
    print(row("", *columns, "score"))
    for name in [*PACKAGES, "all"]:
        count = Counter(fate for m, fate in fates.items() if name in (m.function.path.parent.name, "all"))
        score = 1 - count["survived"] / max(1, count.total() - count["equivalent"])
        if count:
            print(row(name, *(count[column] for column in columns), f"{score:.1%}"))
    return score


sys.exit(main())
