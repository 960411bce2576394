"""The peak memory of `tnformal infer` when `--memory` makes it slice."""

import json
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from tests.benchmarks import report
from tests.benchmarks.commands import run_command
from tests.benchmarks.settings import NoInputError, WrongAnswerError

ALLOWANCE_MB = 200
LIMITS_MB = 200, 50
GRID_SIDE = 24
FILES = "bif/munin1.bif.gz", "uai/Grids_15.uai", "uai/linkage_13.uai"


class Run(NamedTuple):
    seconds: float = 0
    peak_mb: float = 0
    marginals: list | None = None
    failure: str = ""


def run(settings):
    with TemporaryDirectory() as folder:
        models = dict(_models(settings, Path(folder)))
        if not models:
            raise NoInputError("no model matches")
        header = "model", "`--memory`", "peak, MB", f"within `--memory` + {ALLOWANCE_MB} MB", "time, s"
        rows = (row for name, arguments in models.items() for row in _rows(name, arguments, 6 * settings.cap))
        yield report.table(header, rows)


def _models(settings, scratch):
    if settings.wants(name := f"grid {GRID_SIDE} × {GRID_SIDE}"):
        (scratch / "grid.uai").write_text(_grid(GRID_SIDE))
        yield name, [scratch / "grid.uai"]
    for answer in settings.answers("bif") + settings.answers("uai"):
        if answer["file"] in FILES:
            if answer["kind"] == "bif":
                evidence = [f"--evidence={name}={state}" for name, state in answer["evidence"].items()]
            else:
                evidence = ["--evidence-file", settings.folder / answer["evidence_file"]]
            yield Path(answer["file"]).name, [settings.folder / answer["file"], *evidence]


def _grid(side):
    """Write a square grid of two-state variables, with a random table on each edge, in UAI format."""
    cells = side * side
    edges = [(k, k + 1) for k in range(cells) if (k + 1) % side] + [
        (k, k + side) for k in range(cells - side)
    ]
    tables = np.random.default_rng(0).uniform(0.5, 2, (len(edges), 4))
    lines = ["MARKOV", str(cells), "2 " * cells, str(len(edges)), *[f"2 {a} {b}" for a, b in edges]]
    return "\n".join([*lines, *[f"4 {' '.join(map(str, table))}" for table in tables], ""])


def _rows(name, arguments, cap):
    first = None
    for limit in None, *LIMITS_MB:
        option = f"{limit}MB" if limit else "default"
        found = _infer([*arguments, *(["--memory", option] if limit else [])], cap)
        if found.failure:
            yield name, option, "", "", found.failure
            continue
        first = first or found
        if not np.allclose(found.marginals, first.marginals, rtol=0, atol=1e-9):
            raise WrongAnswerError(f"{name}: the marginals change under --memory {option}")
        verdict = "" if not limit else "yes" if found.peak_mb <= limit + ALLOWANCE_MB else "**no**"
        yield name, option, f"{found.peak_mb:,.0f}", verdict, report.figure(found.seconds)


def _infer(arguments, cap):
    try:
        done = run_command("infer", "--json", *arguments, statuses=(0, 3), timeout=cap)
    except subprocess.TimeoutExpired:
        return Run(failure=f"> {cap:g} s")
    if done.status:
        return Run(failure="refused")
    marginals = json.loads(done.output)["marginals"].values()
    return Run(done.seconds, done.peak_mb, [p for marginal in marginals for p in marginal.values()])
