"""List the errata with their classes, and run each printed form beside the corrected one."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from paper_examples.report import describe
from paper_examples.terminal import paragraph, table
from tnformal import catalog
from tnformal.catalog.fairness import CLASSES, Reading, find_readings
from tnformal.cli.result import Result

if TYPE_CHECKING:
    from paper_examples.errata import Comparison

PREFACE = (
    "The results of arXiv:2601.15442v1 stand once these places are mended. A language model compiled the "
    "list, and the authors have not confirmed it. Each place is classed in its most favourable reading:"
)
READINGS_PREFACE = "Where the paper leaves room, tnformal reads it as follows. These are no errata."
LISTINGS_PREFACE = (
    "The code listings, numbered in order of appearance. These faults were seen with tnreason 2.0.0; "
    "this command does not run the listings."
)


@dataclass(frozen=True)
class Outcome:
    """An erratum's comparisons, or the error that stopped them."""

    erratum: catalog.Erratum
    comparisons: Sequence["Comparison"] = ()
    error: str | None = None

    @property
    def ok(self) -> bool:
        return bool(self.comparisons) and all(comparison.ok for comparison in self.comparisons)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "ids",
        nargs="*",
        metavar="ID",
        help="an erratum such as A1, or an item such as lemma-4 (default: all)",
    )


def run(arguments: Namespace) -> Result:
    chosen = catalog.find_errata(" ".join(arguments.ids))
    errata = [erratum for erratum in chosen if isinstance(erratum, catalog.Erratum)]
    faults = [fault for fault in chosen if isinstance(fault, catalog.ListingFault)]
    outcomes = [Outcome(erratum) if erratum.argument else _outcome(erratum) for erratum in errata]
    ran = [outcome for outcome in outcomes if not outcome.erratum.argument]
    readings = find_readings(" ".join(arguments.ids))
    data = {
        "errata": list(map(_record, ran)),
        "described": [_about(e) | {"argument": e.argument} for e in errata if e.argument],
        "listings": list(map(asdict, faults)),
        "readings": list(map(asdict, readings)),
    }
    return Result(data, _lines(outcomes, ran, faults, readings), ok=all(outcome.ok for outcome in ran))


def _outcome(erratum: catalog.Erratum) -> Outcome:
    from paper_examples.errata import RUNS  # loads SymPy, which the other commands need not wait for

    try:
        return Outcome(erratum, list(RUNS[erratum.id]()))
    except Exception as error:  # one broken run must not hide the verdict on the others
        return Outcome(erratum, error=f"{type(error).__name__}: {error}")


def _about(erratum: catalog.Erratum) -> dict[str, Any]:
    return {
        "id": erratum.id,
        "class": erratum.kind,
        "statement": erratum.concerns[0],
        "concerns": erratum.concerns,
        "summary": erratum.summary,
    }


def _record(outcome: Outcome) -> dict[str, Any]:
    comparisons = [vars(comparison) | {"ok": comparison.ok} for comparison in outcome.comparisons]
    keys = ("printed", "corrected", "right", "reading")
    first = {key: comparisons[0][key] if comparisons else None for key in keys}
    verdict = {"ok": outcome.ok, "error": outcome.error, "comparisons": comparisons}
    return _about(outcome.erratum) | first | verdict


def _lines(
    outcomes: Sequence[Outcome],
    ran: Sequence[Outcome],
    faults: Sequence[catalog.ListingFault],
    readings: Sequence[Reading],
) -> Iterator[str]:
    classes = table(["", ""], [[kind, meaning] for kind, meaning in CLASSES.items()])
    blocks = [paragraph(PREFACE), classes, *map(_block, outcomes)] if outcomes else []
    if not outcomes and not faults:
        blocks.append("No erratum is known there.")
    if faults:
        rows = [[fault.id, ", ".join(map(str, fault.listings)), fault.summary] for fault in faults]
        blocks += [paragraph(LISTINGS_PREFACE), table(["id", "listings", "fault"], rows)]
    if readings:
        blocks += map(
            paragraph, [READINGS_PREFACE, *(f"{_places(r.concerns)}: {r.summary}" for r in readings)]
        )
    if ran:
        blocks.append(f"{sum(outcome.ok for outcome in ran)} of {len(ran)} errata confirmed by a run.")
    yield "\n\n".join(blocks)
    if failed := [outcome.erratum.id for outcome in ran if not outcome.ok]:
        yield paragraph(f"Not confirmed: {', '.join(failed)}")


def _block(outcome: Outcome) -> str:
    erratum = outcome.erratum
    rows = [["", "argued", erratum.argument]] if erratum.argument else []
    rows += [["", "FAILED", outcome.error]] if outcome.error else []
    for comparison in outcome.comparisons:
        printed, corrected = comparison.labels
        rows += [["", "question", comparison.question]]
        rows += [["", "one reading", comparison.reading]] if comparison.reading else []
        rows += [
            ["", printed, describe(comparison.printed)],
            ["", corrected, describe(comparison.corrected)],
            ["", "right", f"{describe(comparison.right)}, from {comparison.source}"],
            ["", "result", "ok" if comparison.ok else "NOT CONFIRMED"],
        ]
    heading = f"{erratum.id} ({erratum.kind}): {_places(erratum.concerns)}"
    return "\n".join([heading, paragraph(erratum.summary), table(["", "", ""], rows)])


def _places(ids: Sequence[str]) -> str:
    return ", ".join(catalog.find(name).label for name in ids)
