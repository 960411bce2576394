"""Bounds on wide models, and the upper bound beside pyGMs' weighted mini-buckets."""

import json
import math
import re
from functools import partial
from pathlib import Path

import pygms
import pygms.wmb

import tnformal as tn
from tests.benchmarks import report
from tests.benchmarks.commands import run_command
from tests.benchmarks.settings import NoInputError, WrongAnswerError
from tests.benchmarks.timing import MEMORY_CAP, measure
from tnformal.probabilistic.markov_network import problem_with_likelihoods
from tnformal.queries.bounding.buckets import MiniBuckets
from tnformal.queries.bounding.logarithms import log_model
from tnformal.queries.bounding.orders import splitting_order
from tnformal.queries.bounding.rounds import MOST_PASSES

PEERS = ["pygms"]
OPTIONS = "--bounds", "--seconds", "20", "--memory", "2GB"
SECONDS, WIDTH, PEER_PASSES, SPEED_UP = 30, 10, 5, 5
_DIGITS = 1e-5  # to which the known values are given


def run(settings):
    index = settings.folder and settings.folder / "wide" / "answers.json"
    listed = json.loads(index.read_text(encoding="utf-8")) if index and index.is_file() else []
    wide = [answer for answer in listed if answer["task"] == "pr" and settings.wants(answer["file"])]
    paired = [a for a in settings.answers("uai") if re.search(r"/(Grids|DBN|Segmentation)_", a["file"])]
    if not (wide or paired):
        raise NoInputError(
            "it needs a DATA_FOLDER with wide models, or with Grids, DBN or Segmentation models"
        )
    header = "model", "lower, log10", "known", "upper, log10", "time, s", "peak, MB", "aim met"
    yield report.table(header, (_enclosed(index.parent, answer) for answer in wide))
    header = (
        "model",
        "tnformal's excess, log10",
        "pyGMs' excess",
        "tnformal, ms",
        "pyGMs, ms",
        "speed-up",
        "aim met",
    )
    yield report.table(header, (_compared(settings, answer) for answer in paired))


def _enclosed(folder, answer):
    name, known = Path(answer["file"]).name.removesuffix(".uai.gz"), answer["log10_z"]
    files = folder / answer["file"], "--evidence-file", folder / answer["evidence_file"]
    done = run_command("infer", "--json", *files, *OPTIONS)
    found = json.loads(done.output)
    lower, upper = (-math.inf if (end := found[f"log10_z_{s}"]) is None else end for s in ("lower", "upper"))
    if known is not None and not lower - _DIGITS <= known <= upper + _DIGITS:
        raise WrongAnswerError(f"{name}: {known} is not between {lower} and {upper}")
    figures = ["" if value is None else f"{value:z.2f}" for value in (lower, known, upper)]
    is_met = lower > -math.inf and done.seconds <= SECONDS and done.peak_mb * 1e6 <= MEMORY_CAP
    return name, *figures, report.figure(done.seconds), f"{done.peak_mb:,.0f}", _verdict(is_met)


def _compared(settings, answer):
    path = settings.folder / answer["file"]
    ours, theirs = (measure(partial(library, path), 12 * settings.cap) for library in (_tnformal, _pygms))
    if ours.failure or theirs.failure:
        return path.stem, "", "", *map(report.milliseconds, [ours, theirs]), "", ""
    known = answer.get("log10_z_recomputed", answer["log10_z"])
    excess, peers = (timing.answer / math.log(10) - known for timing in (ours, theirs))
    if min(excess, peers) < -answer["tolerance"]["log10_z"]:
        raise WrongAnswerError(f"{path.name}: an upper bound is below {known}")
    is_met = excess <= peers + _DIGITS and SPEED_UP * ours.seconds <= theirs.seconds
    times = *map(report.milliseconds, [ours, theirs]), report.speed_up(ours, theirs)
    return path.stem, f"{excess:z.3f}", f"{peers:z.3f}", *times, _verdict(is_met)


def _tnformal(path):
    problem = problem_with_likelihoods(tn.load(path), [])

    def bound():
        model = log_model(problem)
        order = splitting_order(model.scopes, model.dims, 2**WIDTH)
        return min(MiniBuckets(model, order).upper_bounds(MOST_PASSES))

    return bound


def _pygms(path):
    model = pygms.GraphModel(pygms.readUai(str(path)))

    def bound():
        buckets = pygms.wmb.WMB(model, pygms.eliminationOrder(model, "minfill")[0], iBound=WIDTH)
        found = [buckets.msgForward()]
        while len(found) < PEER_PASSES:
            buckets.msgBackward()
            found.append(buckets.msgForward())
        return min(found)

    return bound


def _verdict(is_met):
    return "yes" if is_met else "**no**"
