"""Run the paper's faulty forms beside the corrected ones."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from paper_examples.report import describe
from paper_examples.terminal import paragraph, table
from tnformal import catalog
from tnformal.cli.result import Result

if TYPE_CHECKING:
    from paper_examples.errata import Comparison

PREFACE = (
    "The results of arXiv:2601.15442v1 stand once these places are mended. A language model compiled the "
    "list, and the authors have not confirmed it. A: false as printed. B: a hypothesis is missing. "
    "C: a typo that changes a value."
)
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
    data = {
        "errata": list(map(_record, ran)),
        "described": [_about(e) | {"argument": e.argument} for e in errata if e.argument],
        "listings": list(map(asdict, faults)),
    }
    return Result(data, _lines(outcomes, ran, faults), ok=all(outcome.ok for outcome in ran))


def _outcome(erratum: catalog.Erratum) -> Outcome:
    from paper_examples.errata import RUNS  # loads SymPy, which the other commands need not wait for

    try:
        return Outcome(erratum, list(RUNS[erratum.id]()))
    except Exception as error:  # one broken run must not hide the verdict on the others
        return Outcome(erratum, error=f"{type(error).__name__}: {error}")


def _about(erratum: catalog.Erratum) -> dict[str, Any]:
    concerns = erratum.concerns
    return {"id": erratum.id, "statement": concerns[0], "concerns": concerns, "summary": erratum.summary}


def _record(outcome: Outcome) -> dict[str, Any]:
    comparisons = [vars(comparison) | {"ok": comparison.ok} for comparison in outcome.comparisons]
    first = {key: comparisons[0][key] if comparisons else None for key in ("printed", "corrected", "right")}
    verdict = {"ok": outcome.ok, "error": outcome.error, "comparisons": comparisons}
    return _about(outcome.erratum) | first | verdict


def _lines(
    outcomes: Sequence[Outcome], ran: Sequence[Outcome], faults: Sequence[catalog.ListingFault]
) -> Iterator[str]:
    if not outcomes and not faults:
        yield "No erratum is known there."
        return
    blocks = [paragraph(PREFACE), *map(_block, outcomes)] if outcomes else []
    if faults:
        rows = [[fault.id, ", ".join(map(str, fault.listings)), fault.summary] for fault in faults]
        blocks += [paragraph(LISTINGS_PREFACE), table(["id", "listings", "fault"], rows)]
    if ran:
        blocks.append(f"{sum(outcome.ok for outcome in ran)} of {len(ran)} errata confirmed by a run.")
    yield "\n\n".join(blocks)
    if failed := [outcome.erratum.id for outcome in ran if not outcome.ok]:
        yield paragraph(f"Not confirmed: {', '.join(failed)}")


def _block(outcome: Outcome) -> str:
    erratum = outcome.erratum
    places = ", ".join(catalog.find(name).label for name in erratum.concerns)
    rows = [["", "argued", erratum.argument]] if erratum.argument else []
    rows += [["", "FAILED", outcome.error]] if outcome.error else []
    for comparison in outcome.comparisons:
        rows += [
            ["", "question", comparison.question],
            ["", "as printed", describe(comparison.printed)],
            ["", "corrected", describe(comparison.corrected)],
            ["", "right", f"{describe(comparison.right)}, from {comparison.source}"],
            ["", "result", "ok" if comparison.ok else "NOT CONFIRMED"],
        ]
    return "\n".join([f"{erratum.id}: {places}", paragraph(erratum.summary), table(["", "", ""], rows)])
