"""`tnformal fit` on real tables by both methods, and on more and more rows."""

import json
import re
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from tests.benchmarks import report
from tests.benchmarks.settings import NoInputError, WrongAnswerError
from tests.corpus import tables
from tnformal.hybrid import parse_rules

PEERS = ["scipy"]
MAX_SWEEPS = 3000
MAX_COLUMNS_FOR_ALL_PAIRS = 16
ROWS = 100_000, 1_000_000
CHAINS = 12, 40

# The process reports its own peak, since the figure from `wait4` starts at that of its parent.
_FIT = """
import sys
from tnformal.cli import main
status = main(["fit", "--json", *sys.argv[1:]])
print(open("/proc/self/status").read(), file=sys.stderr)
sys.exit(status)
"""


class Run(NamedTuple):
    seconds: float
    peak_mb: float
    found: dict


def run(settings):
    answers = settings.answers("table")
    chains = [length for length in CHAINS if settings.wants(f"chain of {length}")]
    if not answers and not chains:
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


def _fit(text, data, scratch, *options):
    (scratch / "given.rules").write_text(text, encoding="utf-8")
    arguments = scratch / "given.rules", data, "-o", scratch / "fitted.rules", *options
    start = time.perf_counter()
    finished = subprocess.run([sys.executable, "-c", _FIT, *arguments], capture_output=True, encoding="utf-8")
    seconds = time.perf_counter() - start
    if finished.returncode > 1 or not finished.stdout:
        raise WrongAnswerError(f"{data.name}: {finished.stderr}")
    kibibytes = int(re.search(r"VmHWM:\s*(\d+)", finished.stderr)[1])
    return Run(seconds, kibibytes * 1024 / 1e6, json.loads(finished.stdout))
