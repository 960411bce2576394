"""Formats that are not read. They are known so that a refusal can name them, and the way to one that is."""

import os
import re
import shlex
from typing import NamedTuple

from tnformal.errors import ParseError
from tnformal.formats.text import suffix

_OPENING_LENGTH = 2**14


class _Foreign(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    sign: str
    pyagrum_reader: str = ""


_FORMATS = (
    _Foreign("XMLBIF", (".xmlbif", ".bifxml"), r"<BIF[\s>]", "loadBIFXML"),
    _Foreign("GeNIe XDSL", (".xdsl",), r"<smile[\s>]", "loadXDSL"),
    _Foreign("Hugin NET", (".net",), r"^net\s*+\{", "loadNET"),
    _Foreign("GeNIe DSL", (".dsl",), r"^net[ \t]++\w++\s*+\{", "loadDSL"),
    _Foreign("Netica DNE", (".dne", ".dnet"), r"~->\[DNET-"),
    _Foreign("ProbModelXML", (".pgmx",), r"<ProbModelXML[\s>]"),
    _Foreign("aGrUM JSON", (".jgum",), r'"GumJsonVersion"'),
)


def refuse_foreign(text: str, source: str) -> None:
    """Refuse a file that no reader took, if its opening or else its suffix shows another tool's format."""
    shown = [f for f in _FORMATS if re.search(f.sign, text[:_OPENING_LENGTH], re.MULTILINE)]
    named = [f for f in _FORMATS if suffix(source) in f.suffixes]
    for format in shown or named:
        way = "export it as BIF"
        if format.pyagrum_reader:
            script = (
                "import sys, pyagrum; net = pyagrum.BayesNet(); "
                f"net.{format.pyagrum_reader}(sys.argv[1]); net.saveBIF(sys.argv[2])"
            )
            files = shlex.join([source, f"{os.path.splitext(source)[0]}-converted.bif"])
            way = f'pyAgrum converts it to BIF:\npython -c "{script}" {files}'
        raise ParseError(f"{source} is in the format {format.name}, which is not read; {way}") from None


def refuse_logarithms(source: str) -> None:
    """Refuse toulbar2's LG, which only its suffix tells from UAI."""
    if suffix(source) == ".lg":
        raise ParseError(
            f"{source} is in toulbar2's format LG, whose entries are logarithms, and is not read; "
            "write their exponentials, and end the name in .uai"
        )
