"""The printed form and the corrected form, run on one input and held against the right value."""

from dataclasses import dataclass
from typing import Any

from paper_examples.checks import agree


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """Three answers to `question`. The `right` one comes from `source`, which uses neither form.

    Where the paper's words do not fix a computation, `reading` says what we put in to get `printed`. That
    value is then not the paper's, and `labels` does not call it so.
    """

    question: str
    printed: Any
    corrected: Any
    right: Any
    source: str
    tolerance: float = 0.0
    reading: str | None = None

    @property
    def labels(self) -> tuple[str, str]:
        """What to call `printed` and `corrected` before a reader."""
        return ("if so read", "best reading") if self.reading else ("as printed", "corrected")

    @property
    def ok(self) -> bool:
        """Whether the printed form misses the right value and the corrected form meets it.

        >>> [Comparison(question="1 + 1", printed=p, corrected=2, right=2, source="").ok for p in (3, 2)]
        [True, False]
        """
        printed, corrected = (agree(self.right, x, self.tolerance) for x in (self.printed, self.corrected))
        return corrected and not printed
