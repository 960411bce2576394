"""How to cite the paper and this package."""

import re

from tnformal.version import __version__

PAPER_KEY = "goessmann2026tensor"
PACKAGE_KEY = "tnformal"


def bibtex() -> str:
    """Return BibTeX entries for the paper and for this package."""
    paper = _record(
        PAPER_KEY,
        author=r"Goessmann, Alex and Sch{\"u}tte, Janina and Fr{\"o}hlich, Maximilian and Eigel, Martin",
        title="A tensor network formalism for neuro-symbolic {AI}",
        year="2026",
        eprint="2601.15442",
        archivePrefix="arXiv",
    )
    package = _record(
        PACKAGE_KEY,
        author="{The tnformal developers}",
        title="{tnformal}: an executable companion to {arXiv:2601.15442}",
        year="2026",
        note=f"Version {__version__}. Independent of the paper's authors",
    )
    return f"{paper}\n\n{package}"


def typewritten(text: str) -> str:
    r"""Set any text in LaTeX. BibTeX takes an @ for the start of an entry, even in a comment.

    >>> print(typewritten("a_1 & b"))
    \texttt{a\symbol{95}1 \symbol{38} b}
    """
    escaped = re.sub(r"[\\{}$&#^_%~@]", lambda sign: rf"\symbol{{{ord(sign[0])}}}", " ".join(text.split()))
    return rf"\texttt{{{escaped}}}"


def _record(key: str, **fields: str) -> str:
    return "\n".join([f"@misc{{{key},", *(f"  {name} = {{{value}}}," for name, value in fields.items()), "}"])
