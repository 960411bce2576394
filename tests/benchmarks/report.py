"""Figures as Markdown, and their place in the docs."""

import os
import platform
import re
import statistics
import sys
from importlib.metadata import version
from pathlib import Path

import psutil

from tests.benchmarks.settings import Settings

PAGE = Path(__file__).parents[2] / "docs" / "reference" / "benchmarks.md"


def table(header, rows):
    """Lay out rows, showing each on standard error as it comes, since a table can take minutes."""
    lines = [_line(header), _line(["---", *["---:"] * (len(header) - 1)])]
    for row in rows:
        lines.append(_line(row))
        print(*row, sep="  ", file=sys.stderr, flush=True)
    return "\n".join(lines)


def _line(cells):
    return f"| {' | '.join(cells)} |"


def figure(number):
    """Round to three digits, without an exponent."""
    return f"{float(f'{number:.3g}'):,g}"


def milliseconds(timing):
    """Write a time with the method that gave it, or why there is none. `None` did not take part."""
    if timing is None:
        return ""
    return timing.failure or figure(1000 * timing.seconds) + (f" ({timing.method})" if timing.method else "")


def speed_up(ours, theirs):
    """Write the ratio of two times, in bold if tnformal loses."""
    if theirs is None or ours.failure or theirs.failure:
        return ""
    ratio = theirs.seconds / ours.seconds
    return figure(ratio) if ratio >= 1 else f"**{figure(ratio)}**"


def summary(comparisons):
    """Tabulate comparisons, each a mapping from an input's name to the timings of tnformal and a peer."""
    header = "peer", "both finish", "geometric mean of speed-ups", "least speed-up", "losses"
    rows = [[title, *_summarize(pairs)] for title, pairs in comparisons.items() if pairs]
    return table([*header, "only tnformal finishes", "only the peer finishes"], rows)


def _summarize(pairs):
    ratios = {
        name: theirs.seconds / ours.seconds
        for name, (ours, theirs) in pairs.items()
        if not ours.failure and not theirs.failure
    }
    worst = min(ratios, key=ratios.get, default=None)
    return [
        str(len(ratios)),
        figure(statistics.geometric_mean(ratios.values())) if ratios else "",
        f"{figure(ratios[worst])} ({worst})" if ratios else "",
        str(sum(ratio < 1 for ratio in ratios.values())),
        str(sum(bool(theirs.failure and not ours.failure) for ours, theirs in pairs.values())),
        str(sum(bool(ours.failure and not theirs.failure) for ours, theirs in pairs.values())),
    ]


def provenance(part, settings, peers):
    """State the command, the hardware and the versions."""
    folder = "DATA_FOLDER " if settings.folder else ""
    cap = "" if settings.cap == Settings.cap else f" --cap {settings.cap:g}"
    paper = " --paper-source FILE" if settings.paper_source and part == "sudoku" else ""
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    versions = ", ".join(f"{name} {version(name)}" for name in ["tnformal", "numpy", *peers])
    cores = len(os.sched_getaffinity(0))
    return (
        f"Measured by `nox -s bench -- {folder}--only {part}{cap}{paper}` on {cores} cores of "
        f"{model[1] if model else platform.machine()} with {psutil.virtual_memory().total / 1e9:.0f} GB, "
        f"{platform.system()}, Python {platform.python_version()}, {versions}."
    )


def write(part, text):
    """Replace what stands between the part's marks on the page."""
    begin, end = f"<!-- begin {part} -->\n", f"<!-- end {part} -->\n"
    page = PAGE.read_text(encoding="utf-8")
    if begin not in page or end not in page:
        sys.exit(f"{PAGE.name} lacks the lines {begin.strip()} and {end.strip()}")
    before, after = page[: page.index(begin)], page[page.index(end) :]
    PAGE.write_text(f"{before}{begin}\n{text}\n\n{after}", encoding="utf-8")
