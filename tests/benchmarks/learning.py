"""`tnformal fit` on real tables by both methods, and on more and more rows and rules."""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from tests.benchmarks import report
from tests.benchmarks.commands import run_command
from tests.benchmarks.settings import NoInputError, WrongAnswerError
from tests.corpus import tables
from tnformal.hybrid import parse_rules

PEERS = ["scipy"]
MAX_SWEEPS = 3000
MAX_COLUMNS_FOR_ALL_PAIRS = 16
ROWS = 100_000, 1_000_000
CHAINS = 12, 40
RULES = 100, 1000, 3000
FEW_ROWS = 300

# A small fit comes first, which loads the libraries. Writing to clear_refs resets the peak.
_CALL = """
import re, sys, time
from pathlib import Path
import tnformal as tn
def megabytes(field):
    return int(re.search(field + r":\\s*(\\d+)", Path("/proc/self/status").read_text())[1]) * 1024 / 1e6
tn.fit(["a", "a and b"], {"a": [0, 1], "b": [0, 1]})
Path("/proc/self/clear_refs").write_text("5")
before, start = megabytes("VmRSS"), time.perf_counter()
tn.fit(*sys.argv[1:])
print(time.perf_counter() - start, megabytes("VmHWM") - before)
"""


class Run(NamedTuple):
    seconds: float
    peak_mb: float
    found: dict


def run(settings):
    answers = settings.answers("table")
    chains = [length for length in CHAINS if settings.wants(f"chain of {length}")]
    many = settings.wants("many rules")
    if not answers and not chains and not many:
        raise NoInputError("no table matches")
    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        if answers:
            header = "table", "formulas", "method", "time, s", "iterations", "converged"
            rows = (row for answer in answers for row in _methods(settings.folder / answer["file"], scratch))
            yield report.table([*header, "mean log-likelihood"], rows)
        if chains:
            header = "model", "rows", "time, s", "peak, MB", "largest error of a weight"
            yield report.table(header, (row for length in chains for row in _growth(length, scratch)))
        if many:
            header = "rules", "command, s", "peak, MB", "call, s", "added by the call, MB"
            yield report.table(header, (_many_rules(count, scratch) for count in RULES))


def _methods(path, scratch):
    table = tables.read(path)
    if table.shape[1] <= MAX_COLUMNS_FOR_ALL_PAIRS:
        kind, text, l2 = "all pairs", tables.rules_text(table, tables.all_pairs(table)), 0
    else:
        kind, text, l2 = "tree", tables.rules_text(table, tables.chow_liu_pairs(table)), tables.L2
    optima = []
    for method in "lbfgs", "amm":
        options = f"--method={method}", f"--l2={l2}", f"--max-iterations={MAX_SWEEPS}"
        seconds, _, found = _fit(text, path, scratch, *options)
        if found["converged"]:
            optima.append(found["losses"][-1])
            if abs(optima[-1] - optima[0]) > 1e-9:
                raise WrongAnswerError(f"{path.name}: the methods end at the losses {optima}")
        yield (
            path.name.split(".")[0],
            f"{len(found['formulas'])} ({kind})",
            method,
            report.figure(seconds),
            f"{len(found['losses']) - 1:,}",
            "yes" if found["converged"] else "**no**",
            f"{found['mean_log_likelihood']:.5f}",
        )


def _growth(length, scratch):
    formulas = ["x0", *(f"x{k} xor x{k + 1}" for k in range(length - 1))]
    weights = np.random.default_rng(0).uniform(-1, 1, length)
    known = parse_rules("\n".join(f"{w}: {f}" for w, f in zip(weights, formulas, strict=True)))
    for count in ROWS:
        columns = known.model().markov_network.sample(count, seed=0)
        path = scratch / "rows.csv"
        np.savetxt(path, np.column_stack([columns[f"x{k}"] for k in range(length)]), fmt="%d", delimiter=",")
        seconds, peak_mb, found = _fit(str(known), path, scratch, "--refit")
        error = np.abs([rule["weight"] for rule in found["formulas"]] - weights).max()
        if not found["converged"] or error > 12 / count**0.5:  # five standard errors
            raise WrongAnswerError(f"chain of {length}: a weight from {count:,} rows is {error:.2g} off")
        yield f"chain of {length}", f"{count:,}", report.figure(seconds), f"{peak_mb:,.0f}", f"{error:.4f}"


def _many_rules(count, scratch):
    path, names = scratch / "rows.csv", ",".join(f"a{k}" for k in range(count + 1))
    rows = np.random.default_rng(0).integers(0, 2, (FEW_ROWS, count + 1))
    np.savetxt(path, rows, fmt="%d", delimiter=",", header=names, comments="")
    seconds, peak_mb, found = _fit("".join(f"?: a{k} -> a{k + 1}\n" for k in range(count)), path, scratch)
    if not found["converged"]:
        raise WrongAnswerError(f"{count} rules on random rows did not converge")
    call = subprocess.check_output([sys.executable, "-c", _CALL, scratch / "given.rules", path])
    return f"{count:,}", *map(report.figure, [seconds, peak_mb, *map(float, call.split())])


def _fit(text, data, scratch, *options):
    (scratch / "given.rules").write_text(text, encoding="utf-8")
    arguments = scratch / "given.rules", data, "-o", scratch / "fitted.rules", *options
    done = run_command("fit", "--json", *arguments, statuses=(0, 1))  # 1 says that it did not converge
    return Run(done.seconds, done.peak_mb, json.loads(done.output))
