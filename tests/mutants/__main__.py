"""Run the mutants, list those that survive without a reason in equivalent.toml, and print the score."""

import argparse
import math
import os
import sys
import tomllib
from collections import Counter
from pathlib import Path

import pytest

from tests.mutants.mutations import digest, mutants_of, package_of
from tests.mutants.trial import Trial

PAPER = ["foundations", "probabilistic", "neural", "logical", "hybrid"]
_PAPER_TESTS = [
    *(f"{root}/{package}" for root in ("tests", "tnformal") for package in PAPER),
    "tests/formats/test_rules_files.py",
    "tests/test_display.py",
]
TESTS = {
    **dict.fromkeys(PAPER, _PAPER_TESTS),
    "engine": [
        "tests/engine",
        "tnformal/engine",
        *(f"tests/foundations/test_{name}.py" for name in ("contraction", "normalization", "tensor")),
        *(f"tests/probabilistic/test_{name}.py" for name in ("plans", "queries", "sampling")),
        "tests/hybrid/fitting/test_descent.py",
    ],
    "queries": ["tests/queries", "tnformal/queries"],
}
PACKAGES = list(TESTS)
FOLDERS = [Path("tnformal", package).resolve() for package in PACKAGES]
# These work in new processes, which load the code without the mutant.
ELSEWHERE = "not (dask_cluster or hash_seed or dead_or_closed_pool or (a_pool_gives and kind1))"
TARGET = 0.95  # for the paper's packages; many mutants of the engine change only its speed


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
            *tests_of({prefix.partition(".")[0] for prefix in chosen}),
            f"-k={ELSEWHERE}",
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
    others = [name for name, path in modules.items() if path not in paths]
    stale = listed - {(mutant.function.name, mutant.change) for mutant in mutants}
    stale = sorted(entry for entry in stale if not any(is_within(entry[0], name) for name in others))
    for function, change in stale:
        print(f"equivalent.toml lists a mutant that is gone: {function}: {change}")
    print(f"\n{len(sample)} of {len(mutants)} mutants")
    fates = trial.fates | dict.fromkeys(equivalent, "equivalent")
    print_scores(fates, is_sample=len(sample) < len(mutants))
    caught, tried = tally(count_fates(fates, PAPER))
    return int(caught < TARGET * tried or bool(stale))


def tests_of(packages):
    """Their tests, each once: pytest would narrow a folder down to a file of it that is named too."""
    paths = {Path(path) for package in packages for path in TESTS[package]}
    return sorted(str(path) for path in paths if paths.isdisjoint(path.parents))


def equivalents():
    tables = tomllib.loads(Path(__file__).with_name("equivalent.toml").read_text(encoding="utf-8"))
    return {
        (name, change) for name, reasons in tables.items() for group in reasons.values() for change in group
    }


def count_fates(fates, packages):
    return Counter(fate for mutant, fate in fates.items() if package_of(mutant.function.path) in packages)


def tally(count):
    """The mutants that were caught, and those that count."""
    caught = count["killed"] + count["timed out"]
    return caught, caught + count["survived"]


def wilson_interval(caught, tried, z=1.96):
    """The shares of all mutants that agree with a sample, at 95% confidence."""
    middle, spread = caught + z**2 / 2, z * math.sqrt(caught * (tried - caught) / tried + z**2 / 4)
    return (middle - spread) / (tried + z**2), (middle + spread) / (tried + z**2)


def print_scores(fates, is_sample):
    columns = ["killed", "timed out", "survived", "equivalent"]
    row = ("{:<14}" + "{:>12}" * 5 + "  {}").format
    print(row("", *columns, "score", "95% interval" * is_sample))
    for name in [*PACKAGES, "all"]:
        count = count_fates(fates, PACKAGES if name == "all" else [name])
        caught, tried = tally(count)
        if tried:
            interval = "{:.1%} to {:.1%}".format(*wilson_interval(caught, tried)) * is_sample
            print(row(name, *(count[column] for column in columns), f"{caught / tried:.1%}", interval))


sys.exit(main())
