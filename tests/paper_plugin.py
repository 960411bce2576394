"""A pytest plugin that selects tests by their `paper` mark, and ends with a table in the paper's order.

The results beyond the paper take the same mark, and get a table of their own.
Ids and counts travel in each test's `user_properties`, which xdist carries back from its workers.
"""

from collections import Counter, defaultdict

import pytest
from hypothesis.statistics import collector

from tnformal import catalog
from tnformal.catalog.index import all_entries, beyond


def paper_ids(item):
    return [name for mark in item.iter_markers("paper") for name in mark.args]


def cases_tried(statistics):
    """Count generated inputs that reached a verdict: no rejected ones, and no steps of shrinking."""
    cases = statistics.get("generate-phase", {}).get("test-cases", [])
    return sum(case["status"] in ("valid", "interesting") for case in cases)


def verdict(outcomes):
    return "FAILED" if "failed" in outcomes else "skipped" if "skipped" in outcomes else "passed"


def group_of(entry):
    return "examples" if entry.kind == "example" else "statements" if entry.number else "further results"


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
        if any(entry.id in self.outcomes for entry in all_entries()):
            self.write_table(terminalreporter, "the paper", catalog.entries())
            self.write_table(terminalreporter, "beyond the paper", beyond())
            terminalreporter.line("Cases are a statement's generated inputs, or an example's checks.")
            terminalreporter.line(self.seed_line)

    def write_table(self, terminal, heading, entries):
        tested = [entry for entry in entries if entry.id in self.outcomes]
        if not tested:
            return
        ids, titles = max(13, *(len(e.id) for e in tested)), max(len(e.title) for e in tested)
        row = f"{{:<{ids}}}  {{:<{titles}}}{{:>8}}  {{}}".format
        terminal.section(heading)
        terminal.line(row("id", "title", "cases", "result"))
        passed = Counter()
        for entry in tested:
            result = verdict(self.outcomes[entry.id])
            terminal.line(row(entry.id, entry.title, self.cases[entry.id], result), red=result == "FAILED")
            passed[group_of(entry)] += result == "passed"
        totals = Counter(map(group_of, entries))
        terminal.line("")
        terminal.line(f"Passed: {', '.join(f'{passed[g]} of {total} {g}' for g, total in totals.items())}.")
