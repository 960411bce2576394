"""Formal statements, cut from the Coq sources so that each is written once."""

import re
from pathlib import Path

# The wheel carries the sources beside this module. A checkout has them with the other proofs.
_SHIPPED = Path(__file__).with_name("coq")
SOURCES = _SHIPPED if _SHIPPED.is_dir() else Path(__file__).parents[2] / "proofs" / "coq"


def source_of(name: str, folder: Path = SOURCES) -> Path:
    """Return the file that a name such as `TnFormal.soundness.theorem_9` points to."""
    return folder / f"{name.split('.')[-2]}.v"


def statement_of(name: str, folder: Path = SOURCES) -> str | None:
    """Return the text from a qualified name's keyword up to its proof, or None if the sources lack it."""
    source = source_of(name, folder)
    text = source.read_text(encoding="utf-8") if source.is_file() else ""
    opening = rf"^(?:Theorem|Lemma|Corollary|Example) {re.escape(name.split('.')[-1])}\s"
    found = re.search(rf"{opening}.*?(?=\s+Proof\b)", text, re.MULTILINE | re.DOTALL)
    return found[0] if found else None


def instance_of(name: str, folder: Path = SOURCES) -> str:
    """Return the qualified name of the example that applies a theorem, whichever file holds it."""
    library, _, theorem = name.split(".")
    names = (f"{library}.{source.stem}.{theorem}_instance" for source in sorted(folder.glob("*.v")))
    return next((found for found in names if statement_of(found, folder)), f"{name}_instance")
