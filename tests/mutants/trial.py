"""A pytest plugin that runs the collected tests against mutants, and remembers what it has seen."""

import gc
import inspect
import itertools
import json
from collections import defaultdict
from pathlib import Path
from types import FunctionType

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.mutants import workers
from tests.mutants.mutations import digest, functions_of, package_of

MEMORY = Path(".mutants")
_OF_WHOLE_PACKAGE = "test_routes.py"  # counts among the own tests of each module of its package


class Trial:
    """After the run, `fates` has "killed", "timed out" or "survived" for each mutant."""

    def __init__(self, mutants, folders, patience, processes):
        self.mutants, self.folders, self.patience, self.processes = mutants, folders, patience, processes
        self.functions = [
            f for folder in folders for path in folder.rglob("*.py") for f in functions_of(path)
        ]
        self.fates = {}

    def pytest_sessionstart(self):
        settings.register_profile("mutants", settings(), phases=[Phase.explicit, Phase.generate])
        settings.load_profile("mutants")

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session):
        if session.testsfailed:
            pytest.exit("the tests could not be collected", 2)
        self.items = {digest(item.nodeid, _text(item)): item for item in session.items}
        self.loaded = {
            (Path(f.__code__.co_filename), f.__code__.co_qualname): f
            for f in gc.get_objects()
            if isinstance(f, FunctionType)
        }
        _warm_up()
        self.survey()
        session.config.pluginmanager.register(workers.StopAtFailure())
        self.judge()
        return True

    def survey(self):
        """Find what each test costs and reaches without a mutant."""
        current = {function.key for function in self.functions}
        known = {
            test: entry
            for test, entry in _recall("tests").items()
            if test in self.items and entry["lines"].keys() <= current
        }
        new = (test for test in self.items if test not in known)
        files = [list(tests) for _, tests in itertools.groupby(new, lambda test: self.items[test].path)]
        for tests, status, entries in workers.forked(self.trace, files, self.processes):
            for test, entry in zip(tests, entries, strict=False):
                known[test] = _remember("tests", test, entry)
            if status != workers.PASSED:
                pytest.exit(f"{self.items[tests[len(entries)]].nodeid} fails without a mutant", 2)
        self.seconds = {test: entry["seconds"] for test, entry in known.items()}
        self.reached = defaultdict(dict)
        for test, entry in known.items():
            for function, offsets in entry["lines"].items():
                self.reached[function][test] = offsets

    def trace(self, tests):
        owners = {(str(f.path), line): f for f in self.functions for line in f.lines}
        for test in tests:
            seconds, files = workers.traced(self.items[test], self.folders)
            offsets = defaultdict(list)
            for path, lines in files.items():
                for line in lines:
                    if function := owners.get((path, line)):
                        offsets[function.key].append(line - function.lines.start)
            yield {"seconds": seconds, "lines": offsets}

    def tests_for(self, mutant):
        """The tests that reach a mutant, near and cheap first: its module's, and others within patience."""
        path, start = mutant.function.path, mutant.function.lines.start

        def distance(test):
            other = self.items[test].path
            if package_of(other) != package_of(path):
                return 2
            is_own = other.parent.name == path.parent.name and other.stem.removeprefix("test_") == path.stem
            return 0 if is_own or other.name == _OF_WHOLE_PACKAGE else 1

        reaching = [
            test
            for test, offsets in self.reached[mutant.function.key].items()
            if any(start + offset in mutant.lines for offset in offsets)
        ]
        reaching.sort(key=lambda test: self.seconds[test] * 5 ** distance(test))
        spent = itertools.accumulate((self.seconds[test] for test in reaching), initial=0)
        return [
            t for t, before in zip(reaching, spent, strict=False) if before < self.patience or not distance(t)
        ]

    def judge(self):
        """Give each mutant its fate. A test that has met a mutant does not meet it again."""
        earlier = _recall("mutants")

        def jobs():
            for mutant in self.mutants:
                entry = earlier.get(mutant.key, {"passed": [], "killer": None, "fate": "survived"})
                if entry["killer"] in self.items:
                    self.fates[mutant] = entry["fate"]
                elif tests := [test for test in self.tests_for(mutant) if test not in entry["passed"]]:
                    yield mutant, tests, entry["passed"]
                else:
                    self.fates[mutant] = "survived"

        for (mutant, tests, before), status, passed in workers.forked(self.attempt, jobs(), self.processes):
            if status == workers.BROKEN:  # the fork has said why it could not try the mutant
                self.fates[mutant] = "survived"
                continue
            fate = {workers.PASSED: "survived", workers.TIMED_OUT: "timed out"}.get(status, "killed")
            killer = None if fate == "survived" else tests[len(passed)]
            _remember("mutants", mutant.key, {"passed": before + passed, "killer": killer, "fate": fate})
            self.fates[mutant] = fate
            if fate == "survived":
                print(
                    f"[{len(self.fates)}/{len(self.mutants)}] {mutant.function.name}: {mutant.change}",
                    flush=True,
                )

    def attempt(self, job):
        mutant, tests, _ = job
        mutant.install(self.loaded[mutant.function.path, mutant.function.qualname])
        for test in tests:
            workers.run(self.items[test], seconds=1 + 3 * self.seconds[test])
            yield test


def _text(item):
    return item.dtest.docstring if isinstance(item, pytest.DoctestItem) else inspect.getsource(item.function)


def _warm_up():
    """Do once what each fork would repeat: the late imports, and Hypothesis's scan for constants."""
    import scipy.optimize
    import scipy.special  # noqa: F401
    import sympy

    sympy.simplify(sympy.log(sympy.Symbol("x") + 1))
    given(st.integers(), st.floats(), st.text())(lambda number, real, text: None)()
    gc.freeze()


def _recall(name):
    path = MEMORY / f"{name}.jsonl"
    return dict(map(json.loads, path.read_text().splitlines())) if path.exists() else {}


def _remember(name, key, entry):
    MEMORY.mkdir(exist_ok=True)
    with (MEMORY / f"{name}.jsonl").open("a") as file:
        print(json.dumps([key, entry]), file=file)
    return entry
