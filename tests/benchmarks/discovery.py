"""`learn` on public data sets, beside pyAgrum's learner; and from raw tables, beside logistic regression."""

import json
import time
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pyagrum as gum
from sklearn.linear_model import LogisticRegression

import tnformal as tn
from tests.benchmarks import report
from tests.benchmarks.commands import run_command
from tests.benchmarks.settings import NoInputError, WrongAnswerError
from tests.benchmarks.timing import fastest
from tnformal.engine import elimination_order
from tnformal.learning.search.width import Elimination

PEERS = ["pyagrum", "scikit-learn"]
SETS = {"NLTCS": "nltcs", "Plants": "plants", "DNA": "dna", "Audio": "baudio"}
TABLES = {"house-votes-84": "Party", "credit": "Class"}
FEWER = 50, 200
SEEDS = 5


def run(settings):
    if settings.folder is None:
        raise NoInputError("it needs a data folder")
    sets = {name: _files(settings.folder, stem) for name, stem in SETS.items() if settings.wants(stem)}
    with TemporaryDirectory() as folder:
        output = Path(folder, "learnt.rules")
        header = "test rows", "rules", "width", "by a fresh min-fill", "time, s", "peak, MB", "ln Z, s"
        rows = ([name, *_ours(files, output)] for name, files in sets.items())
        yield report.table(["data", *header, *(f"at {count} rules" for count in FEWER)], rows)
    rows = ([name, *_theirs(files, 12 * settings.cap)] for name, files in sets.items())
    yield report.table(["pyAgrum on", "test rows", "arcs", "width by min-fill", "time, s"], rows)
    header = "table", "held out", "% right, seed 0", f"{SEEDS} seeds", "logistic regression"
    tables = [(settings.folder / "learning" / f"{name}.csv", TABLES[name]) for name in TABLES]
    rows = (_raw(path, target, k) for path, target in tables if settings.wants(path.stem) for k in range(3))
    yield report.table(header, rows)


def _files(folder, stem):
    return [next(folder.glob(f"*/{stem}.{part}.data*")) for part in ("train", "valid", "test")]


def _ours(files, output):
    train, valid, test = files
    done = run_command("learn", train, "--validation", valid, "-o", output, "--json")
    said = json.loads(done.output)
    start, rules = time.perf_counter(), tn.load_rules(output)
    rules.model().markov_network.log_partition()
    query = time.perf_counter() - start
    if abs(tn.score(rules, train) - said["mean_log_likelihood"]) > 1e-8:
        raise WrongAnswerError(f"the file for {train.name} has another likelihood than `learn` reported")
    fewer = [tn.score(tn.learn(train, validation=valid, max_rules=count).rules, test) for count in FEWER]
    scopes = [[int(name[1:]) for name in rule.formula.atoms] for rule in rules]
    counts = len(rules) - len(rules.atoms), said["width"], _width(scopes, len(rules.atoms))
    figures = map(report.figure, [*counts, done.seconds, done.peak_mb, query])
    return f"{tn.score(rules, test):.3f}", *figures, *(f"{value:.3f}" for value in fewer)


def _width(scopes, count):
    order = elimination_order(list(map(tuple, scopes)), count, None)
    return np.inf if order is None else Elimination(scopes, order, 0).width


def _theirs(files, cap):
    """Of hill climbing under three scores, the network that the validation rows find likeliest."""
    train, valid, test = (np.loadtxt(file, delimiter=",", dtype=int) for file in files)
    frame, template = pd.DataFrame(train).add_prefix("x"), gum.BayesNet()
    for name in frame:
        template.add(gum.RangeVariable(name, name, 0, 1))

    def contestant(score):
        def learn():
            learner = gum.BNLearner(frame, template)
            learner.useGreedyHillClimbing()
            getattr(learner, f"useScore{score}")()
            learner.useSmoothingPrior(1)
            network = learner.learnBN()
            tables = [network.cpt(name) for name in frame]
            return [([int(name[1:]) for name in reversed(t.names)], t.toarray()) for t in tables]

        return lambda: learn

    def mean(tables, rows):
        return sum(np.log(table[tuple(rows.T[scope])]).mean() for scope, table in tables)

    runs = [fastest({score: contestant(score)}, cap, patience=0.1) for score in ("BIC", "AIC", "BD")]
    if not (runs := [run for run in runs if not run.failure]):
        return "", "", "", f"> {cap:g}"
    best = max(runs, key=lambda run: mean(run.answer, valid))
    scopes = [scope for scope, _ in best.answer]
    figures = sum(map(len, scopes)) - len(scopes), _width(scopes, len(scopes)), best.seconds
    return f"{mean(best.answer, test):.3f} ({best.method})", *map(report.figure, figures)


def _raw(path, target, first):
    """Hold out every third line of the file, starting with the row `first`."""
    header, *lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
    is_held = np.arange(len(lines)) % 3 == first
    frame = pd.read_csv(path, na_values="?")
    truth, shares = frame.pop(target).to_numpy(), []
    with TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        train, test = Path(folder, "train.csv"), Path(folder, "test.csv")
        for file, rows in (train, ~is_held), (test, is_held):
            file.write_text(header + "".join(np.array(lines)[rows]), encoding="utf-8")
        for seed in range(SEEDS):
            predicted = tn.predict(tn.learn(train, seed=seed), test, target)
            guesses = np.array(predicted.variables[1].states)[predicted.values.argmax(axis=1)]
            shares.append(100 * np.mean(guesses == truth[is_held]))
    numbers = frame.select_dtypes("number")
    frame[numbers.columns] = ((numbers - numbers[~is_held].mean()) / numbers[~is_held].std()).fillna(0)
    inputs = pd.get_dummies(frame)
    peer = LogisticRegression(max_iter=1000).fit(inputs[~is_held], truth[~is_held])
    theirs = 100 * peer.score(inputs[is_held], truth[is_held])
    spread = f"{min(shares):.1f} to {max(shares):.1f}"
    return path.stem, f"rows {first + 1}, {first + 4}, ...", f"{shares[0]:.1f}", spread, f"{theirs:.1f}"
