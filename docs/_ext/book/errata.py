"""`{errata} A` runs the errata of one class and shows the outcome. One that is not confirmed is an error."""

import inspect
from collections.abc import Iterator

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from book.markup import Generated, mention, module_path, plain, source_link, table
from paper_examples.errata import RUNS
from paper_examples.report import describe
from tnformal import catalog


class Errata(Generated):
    required_arguments = 1

    def lines(self) -> Iterator[str]:
        for erratum in catalog.errata():
            if erratum.id.startswith(self.arguments[0]):
                places = [catalog.find(name) for name in erratum.concerns]
                yield f"(erratum-{erratum.id.lower()})=\n### {erratum.id}: {places[0].label}\n"
                yield f"{plain(erratum.summary)} See {', '.join(map(mention, places))}.\n"
                yield from [plain(erratum.argument), ""] if erratum.argument else self.outcome(erratum.id)

    def outcome(self, name: str) -> Iterator[str]:
        run = RUNS[name]
        comparisons = list(run())
        if not comparisons or not all(comparison.ok for comparison in comparisons):
            raise self.error(f"erratum {name} is not confirmed; see `tnformal errata {name}`")
        for comparison in comparisons:
            answers = {
                "As printed": describe(comparison.printed),
                "Corrected": describe(comparison.corrected),
                "Right": f"{describe(comparison.right)}, from {comparison.source}",
            }
            question = comparison.question[0].upper() + comparison.question[1:]
            yield f":::{{admonition}} {plain(question)}\n:class: evidence comparison\n"
            yield from (f"{form}\n: <span>{plain(answer)}</span>\n" for form, answer in answers.items())
            yield ":::\n"
        place = f"{module_path(run.__module__)}#L-{inspect.getsourcelines(run)[1]}"
        yield f"`tnformal errata {name}` repeats {source_link('this run', place)}.\n"


class ListingFaults(Generated):
    def lines(self) -> list[str]:
        rows = [
            [fault.id, ", ".join(map(str, fault.listings)), plain(fault.summary)]
            for fault in catalog.listing_faults()
        ]
        return table(["id", "listings", "fault"], rows)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("errata", Errata)
    app.add_directive("listing-faults", ListingFaults)
    return {"parallel_read_safe": True}
