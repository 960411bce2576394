"""`{errata} typo` runs and shows the errata of one class. One that is not confirmed is an error."""

import inspect
from collections.abc import Iterator

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from book.markup import Generated, erratum_link, mention, module_path, plain, source_link, table
from paper_examples.errata import RUNS
from paper_examples.report import describe
from tnformal import catalog
from tnformal.catalog.fairness import CLASSES, READINGS


class Errata(Generated):
    required_arguments = 1
    final_argument_whitespace = True

    def lines(self) -> Iterator[str]:
        kind = self.arguments[0]
        for erratum in catalog.errata():
            if erratum.kind == kind:
                places = [catalog.find(name) for name in erratum.concerns]
                yield f"(erratum-{erratum.id.lower()})=\n### {erratum.id}: {places[0].label}\n"
                yield f"**{kind.capitalize()}.** {plain(erratum.summary)}"
                yield f"See {', '.join(map(mention, places))}.\n"
                yield from [plain(erratum.argument), ""] if erratum.argument else self.outcome(erratum.id)

    def outcome(self, name: str) -> Iterator[str]:
        run = RUNS[name]
        comparisons = list(run())
        if not comparisons or not all(comparison.ok for comparison in comparisons):
            raise self.error(f"erratum {name} is not confirmed; see `tnformal errata {name}`")
        for comparison in comparisons:
            printed, corrected = map(str.capitalize, comparison.labels)
            answers = {
                **({"One reading": comparison.reading} if comparison.reading else {}),
                printed: describe(comparison.printed),
                corrected: describe(comparison.corrected),
                "Right": f"{describe(comparison.right)}, from {comparison.source}",
            }
            question = comparison.question[0].upper() + comparison.question[1:]
            yield f":::{{admonition}} {plain(question)}\n:class: evidence comparison\n"
            yield from (f"{form}\n: <span>{plain(answer)}</span>\n" for form, answer in answers.items())
            yield ":::\n"
        place = f"{module_path(run.__module__)}#L-{inspect.getsourcelines(run)[1]}"
        yield f"`tnformal errata {name}` repeats {source_link('this run', place)}.\n"


class ErrataTable(Generated):
    def lines(self) -> list[str]:
        ids = {kind: [e.id for e in catalog.errata() if e.kind == kind] for kind in CLASSES}
        rows = ([kind, CLASSES[kind], ", ".join(map(erratum_link, ids[kind]))] for kind in CLASSES)
        return table(["class", "meaning", "errata"], rows)


class Readings(Generated):
    def lines(self) -> Iterator[str]:
        for reading in READINGS:
            places = ", ".join(mention(catalog.find(name)) for name in reading.concerns)
            yield f"- {places}. {plain(reading.summary)}"


class ListingFaults(Generated):
    def lines(self) -> list[str]:
        rows = [
            [fault.id, ", ".join(map(str, fault.listings)), plain(fault.summary)]
            for fault in catalog.listing_faults()
        ]
        return table(["id", "listings", "fault"], rows)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("errata", Errata)
    app.add_directive("errata-table", ErrataTable)
    app.add_directive("readings", Readings)
    app.add_directive("listing-faults", ListingFaults)
    return {"parallel_read_safe": True}
