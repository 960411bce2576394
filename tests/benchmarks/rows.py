"""`predict` on rows with half their cells empty: beside pyAgrum's loop, and on more and more rows."""

import warnings
from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pyagrum as gum

import tnformal as tn
from tests.benchmarks import report
from tests.benchmarks.commands import run_command
from tests.benchmarks.models import bnlearn_cases
from tests.benchmarks.settings import NoInputError, WrongAnswerError
from tests.benchmarks.timing import fastest, measure
from tnformal.errors import TnformalWarning

PEERS = ["pyagrum", "pandas"]
MODELS = "alarm", "hepar2", "win95pts"
LONG_MODELS = "alarm", "hepar2"
ROWS, MANY_ROWS = 10_000, (100_000, 1_000_000)
TOLERANCE = 1e-6  # pyAgrum prunes barren nodes, and the rows of some tables miss 1 by this much


def run(settings):
    if not (names := list(filter(settings.wants, MODELS))):
        raise NoInputError("no model matches")
    cases = list(bnlearn_cases(replace(settings, folder=None, match=f"^({'|'.join(names)})$")))
    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        for case in cases:
            tn.save(case.model, scratch / f"{case.name}.bif")
        header = (
            "model",
            "target",
            "data frame, ms",
            "CSV file, ms",
            "pyAgrum, ms",
            "speed-up",
            "from the file",
        )
        yield report.table(header, (_race(case, scratch, 12 * settings.cap) for case in cases))
        header = "model", "rows", "file, MB", "time, s", "peak, MB"
        runs = [(case, rows) for case in cases if case.name in LONG_MODELS for rows in MANY_ROWS]
        yield report.table(header, (_command(case, rows, scratch) for case, rows in runs))


def _target(model):
    """The variable that lies in the most tables."""
    return Counter(name for tensor in model.network.tensors for name in tensor.names).most_common(1)[0][0]


def _columns(model, seed):
    random, columns = np.random.default_rng(seed), model.sample(ROWS, seed=seed)
    del columns[_target(model)]
    return {name: np.where(random.random(ROWS) < 0.5, "", cells).tolist() for name, cells in columns.items()}


def _write(model, rows, path):
    """Write fresh rows, and return the last of them as a data frame."""
    with path.open("w") as file:
        for seed in range(rows // ROWS):
            columns = _columns(model, seed)
            header = [] if seed else [columns]
            file.writelines(",".join(row) + "\n" for row in [*header, *zip(*columns.values(), strict=True)])
    return pd.DataFrame(columns).replace("", None)


def _tnformal(model, table):
    warnings.simplefilter("ignore", TnformalWarning)
    return lambda: tn.predict(model, table, _target(model)).values


def _pyagrum(path, frame, target, method):
    gum.setNumberOfThreads(1)
    model = gum.loadBN(str(path))
    rows = [{name: v for name, v in row.items() if pd.notna(v)} for row in frame.to_dict("records")]

    def loop():
        inference, posteriors = method(model), []
        inference.setNumberOfThreads(1)
        inference.setTargets({target})
        for row in rows:
            inference.setEvidence(row)
            posteriors.append(inference.posterior(target).toarray())
        return np.array(posteriors)

    return loop


def _race(case, scratch, cap):
    target, path = _target(case.model), scratch / "rows.csv"
    frame = _write(case.model, ROWS, path)
    ours = [measure(partial(_tnformal, case.model, table), cap) for table in (frame, path)]
    methods = {"LP": gum.LazyPropagation, "VE": gum.VariableElimination}
    peer = partial(_pyagrum, scratch / f"{case.name}.bif", frame, target)
    theirs = fastest({name: partial(peer, method) for name, method in methods.items()}, cap)
    for timing in ours:
        if not (timing.failure or theirs.failure) and np.abs(timing.answer - theirs.answer).max() > TOLERANCE:
            raise WrongAnswerError(f"{case.name}: the predictions of {target} differ from pyAgrum's")
    times = map(report.milliseconds, [*ours, theirs])
    return case.name, target, *times, *(report.speed_up(timing, theirs) for timing in ours)


def _command(case, rows, scratch):
    path, output, target = scratch / "rows.csv", scratch / "predicted.csv", _target(case.model)
    last = _write(case.model, rows, path)
    arguments = scratch / f"{case.name}.bif", path, "--target", target, "-o", output
    done = run_command("predict", *arguments)
    written = pd.read_csv(output, usecols=lambda name: name.startswith("P(")).to_numpy()
    with warnings.catch_warnings():
        if len(written) != rows or not np.allclose(
            written[-ROWS:], _tnformal(case.model, last)(), atol=1e-12
        ):
            raise WrongAnswerError(f"{case.name}: the last of {rows:,} rows are not as when predicted alone")
    return (
        case.name,
        f"{rows:,}",
        *map(report.figure, [path.stat().st_size / 1e6, done.seconds, done.peak_mb]),
    )
