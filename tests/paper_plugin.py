"""A pytest plugin that selects tests by their `paper` mark, and ends with a table in the paper's order.

Ids and counts travel in each test's `user_properties`, which xdist carries back from its workers.
"""

from collections import Counter, defaultdict

import pytest
from hypothesis.statistics import collector

from tnformal import catalog


def paper_ids(item):
    return [name for mark in item.iter_markers("paper") for name in mark.args]


def cases_tried(statistics):
    """Count generated inputs that reached a verdict: no rejected ones, and no steps of shrinking."""
    cases = statistics.get("generate-phase", {}).get("test-cases", [])
    return sum(case["status"] in ("valid", "interesting") for case in cases)


def verdict(outcomes):
    return "FAILED" if "failed" in outcomes else "skipped" if "skipped" in outcomes else "passed"


class PaperPlugin:
    def __init__(self, chosen, repeat):
        self.chosen = chosen
        self.seed_line = (
            f"To repeat this run: {repeat}" if repeat else "The seed is fixed; --thorough draws a fresh one."
        )
        self.cases = Counter()
        self.outcomes = defaultdict(set)

    def pytest_report_header(self):
        return self.seed_line

    def pytest_collection_modifyitems(self, config, items):
        for item in items:
            item.user_properties.extend(("paper", name) for name in paper_ids(item))
        if self.chosen:
            config.hook.pytest_deselected(items=[i for i in items if self.chosen.isdisjoint(paper_ids(i))])
            items[:] = [item for item in items if self.chosen.intersection(paper_ids(item))]

    def pytest_runtest_setup(self, item):
        for name in paper_ids(item):
            if catalog.find(name).id != name:
                pytest.fail(f"write the mark as paper({catalog.find(name).id!r}), not paper({name!r})")

    @pytest.hookimpl(wrapper=True)
    def pytest_pyfunc_call(self, pyfuncitem):
        forward = collector.value

        def count(statistics):
            pyfuncitem.user_properties.append(("cases", cases_tried(statistics)))
            if forward:
                forward(statistics)

        with collector.with_value(count):
            return (yield)

    def pytest_runtest_logreport(self, report):
        if report.when != "call" and report.passed:
            return
        cases = sum(value for key, value in report.user_properties if key == "cases")
        for name in {value for key, value in report.user_properties if key == "paper"}:
            self.outcomes[name].add(report.outcome)
            self.cases[name] += cases if report.when == "call" else 0

    @pytest.hookimpl(wrapper=True, tryfirst=True)  # outermost, so that the table follows the failures
    def pytest_terminal_summary(self, terminalreporter):
        yield
        tested = [entry for entry in catalog.entries() if entry.id in self.outcomes]
        if tested:
            self.write_table(terminalreporter, tested)

    def write_table(self, terminal, tested):
        row = f"{{:<15}}{{:<{max(len(entry.title) for entry in tested)}}}{{:>8}}  {{}}".format
        terminal.section("the paper")
        terminal.line(row("id", "title", "cases", "result"))
        passed = Counter()
        for entry in tested:
            result = verdict(self.outcomes[entry.id])
            terminal.line(row(entry.id, entry.title, self.cases[entry.id], result), red=result == "FAILED")
            passed[entry.kind == "example"] += result == "passed"
        total = Counter(entry.kind == "example" for entry in catalog.entries())
        terminal.line("")
        terminal.line(
            f"Passed: {passed[False]} of {total[False]} statements, {passed[True]} of {total[True]} examples."
        )
        terminal.line("Cases are a statement's generated inputs, or an example's checks.")
        terminal.line(self.seed_line)
