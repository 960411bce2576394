"""The lines of DIMACS CNF, with the weights and projections that model counters add to it.

After the header `p cnf VARIABLES CLAUSES`, each clause is a list of literals that ends in 0. Weights and
projections stand on lines of their own, most of them dressed as comments. A clause that opens with `x` is
CryptoMiniSat's: an odd number of its literals is true.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from tnformal.engine import Entry, divide, to_parts
from tnformal.numerals import natural, quoted, weight

_MAX_EXACT_DIGITS = 1000
_LINES = re.compile(r"([-0-9 \t\r\n]{0,65536}\n)|.*\n?")
"""Some lines that may hold nothing but literals, or any one line."""

_WEIGHT_LINE = re.compile(r"^[^\S\n]*(w|c[^\S\n]+p[^\S\n]+weight)\s", re.MULTILINE | re.IGNORECASE)
_MAXSAT = "this is a MaxSAT file, with weights on clauses; only weights on literals can be counted"
_COMPETITION, _W_LINES, _MINIC2D = "`c p weight`", "`w`", "`c weights`"


@dataclass
class Cnf:
    """What a file has said so far. A `ValueError` concerns `line`."""

    text: str
    line: int = 1
    ended: bool = False
    kind: str = ""
    size: int = 0
    announced: int = 0
    task: str = ""
    dialect: str = ""
    clauses: list[list[int]] = field(default_factory=list)
    open_clause: list[int] = field(default_factory=list)
    parities: set[int] = field(default_factory=set)  # the positions of the XOR clauses
    # These may precede the header, so each keeps its line for a later error.
    weights: dict[int, tuple[Entry, int]] = field(default_factory=dict)
    shown: dict[int, int] | None = None

    def read(self) -> None:
        number = 1
        for match in _LINES.finditer(self.text):
            if match[1] and self._took_literals(match[1].split()):
                self.line = number + match[1].rstrip().count("\n")
            else:
                for k, line in enumerate(match[0].split("\n"), number):
                    if words := line.lower().split():
                        self.line = k
                        self._read_line(words)
            number += match[0].count("\n")
        self._require_complete()

    def _took_literals(self, words: list[str]) -> bool:
        """Take the literals of many lines at once, unless one would be refused. Its line must be named."""
        try:
            literals = self.open_clause + list(map(int, words))
        except ValueError:
            return False
        if self.ended or not words or max(max(literals), -min(literals)) > self.size:
            return False
        if len(self.clauses) + (closed := literals.count(0)) + bool(literals[-1]) > self.announced:
            return False
        start = 0
        for _ in range(closed):
            self.clauses.append(literals[start : (end := literals.index(0, start))])
            start = end + 1
        self.open_clause = literals[start:]
        return True

    def _read_line(self, words: list[str]) -> None:
        if words[0][0] == "c":
            self._comment(words)
        elif words == ["%"]:  # SATLIB ends its files with this line and a 0
            self.ended = True
        elif not self.ended:
            self._statement(words)
        elif words != ["0"]:
            raise ValueError(f"{quoted(words[0])} follows `%`, where the file should end")

    def _comment(self, words: list[str]) -> None:
        match words:
            case ["c", "t", "mc" | "wmc" | "pmc" | "pwmc" | "wpmc" as task]:
                if sorted(self.task or task) != sorted(task):  # pwmc is also spelt wpmc
                    raise ValueError(f"the task is declared as both `{self.task}` and `{task}`; keep one")
                self.task = task
            case ["c", "p", "weight", *rest]:
                self._weigh(_COMPETITION, *_literal_and_weight(rest))
            case ["c", "p", "show", *rest]:
                self._show(rest)
            # Prose may start with these two words as well.
            case ["c", "ind", first, *_] if _is_numeric(first):
                self._show(words[2:])
            case ["c", "weights", first, *_] if _is_numeric(first):
                for k, word in enumerate(words[2:]):
                    self._weigh(_MINIC2D, (k // 2 + 1) * (-1) ** k, _signed_weight(word))

    def _statement(self, words: list[str]) -> None:
        match words[0]:
            case "p":
                self._header(words[1:])
            case "w":
                self._weigh(_W_LINES, *_literal_and_weight(words[1:]))
            case "vp":
                self._show(words[1:])
            case "h":
                raise ValueError(_MAXSAT)
            case first if not self.kind:
                raise ValueError(
                    f"expected the header `p cnf VARIABLES CLAUSES`, not {quoted(first)}; "
                    "a MaxSAT file, which may have none, is not read"
                )
            case first if first[0] == "x":
                self._require_closed("an XOR clause opens")
                self.parities.add(len(self.clauses))
                self._literals(" ".join(words)[1:].split())
            case _:
                self._literals(words)

    def _header(self, words: list[str]) -> None:
        if self.kind:
            raise ValueError("a second `p` line; a file holds one formula")
        match words:
            case ["wcnf", *numbers] if len(numbers) > 2 or not _WEIGHT_LINE.search(self.text):
                raise ValueError(_MAXSAT)
            case ["cnf" | "wcnf" as kind, size, count] | [
                "pcnf" | "wpcnf" | "pwcnf" as kind,
                size,
                count,
                *_,
            ]:
                self.kind, self.size, self.announced = kind, natural(size), natural(count)
            case _:
                raise ValueError(
                    f"the header is `p cnf VARIABLES CLAUSES`, not {quoted(' '.join(['p', *words]))}"
                )

    def _literals(self, words: list[str]) -> None:
        for literal in map(_literal, words):
            if len(self.clauses) == self.announced:
                raise ValueError(f"there are more clauses than the {self.announced} announced")
            if literal:
                self._require_variable(literal)
                self.open_clause.append(literal)
            else:
                self.clauses.append(self.open_clause)
                self.open_clause = []

    def _weigh(self, dialect: str, literal: int, value: Entry) -> None:
        if self.dialect not in ("", dialect):
            raise ValueError(
                f"weights are given both by {self.dialect} and by {dialect} lines; keep one kind"
            )
        self.dialect = dialect
        if self.weights.setdefault(literal, (value, self.line))[0] != value:
            raise ValueError(f"literal {literal} has another weight in line {self.weights[literal][1]}")

    def _show(self, words: list[str]) -> None:
        numbers = list(map(natural, words))
        if numbers[-1:] == [0]:
            numbers.pop()
        if self.shown is None:
            self.shown = {}
        self.shown.update(dict.fromkeys(numbers, self.line))

    def _require_variable(self, literal: int) -> None:
        if not 1 <= abs(literal) <= self.size:
            raise ValueError(f"there is no variable {abs(literal)}; the header announces {self.size}")

    def _require_closed(self, event: str) -> None:
        if self.open_clause or len(self.clauses) in self.parities:
            raise ValueError(f"{event} before the closing 0 of clause {len(self.clauses) + 1}")

    def _require_complete(self) -> None:
        if not self.kind:
            raise ValueError("the file ends before the header `p cnf VARIABLES CLAUSES`")
        self._require_closed("the file ends")
        if len(self.clauses) < self.announced:
            raise ValueError(f"the file ends after {len(self.clauses)} of {self.announced} clauses")
        if self.shown is None and "p" in self.task + self.kind:
            raise ValueError("a projected count is announced, but no `c p show` line lists its variables")
        if self.dialect == _MINIC2D and len(self.weights) != 2 * self.size:
            _, self.line = self.weights[1]
            raise ValueError(f"`c weights` lists {len(self.weights)} weights, not two for each variable")
        for variable, line in (self.shown or {}).items():
            self.line = line
            self._require_variable(variable)
        for literal, (value, line) in self.weights.items():
            self.line = line
            self._require_variable(literal)
            # A lone weight of 1 leaves the opposite literal 0, in the dialects where the two sum to 1.
            lone = self._complements() and -literal not in self.weights
            if self.task in ("mc", "pmc") and (value != 1 or lone):
                raise ValueError(
                    f"a literal has a weight, but `c t {self.task}` asks for an unweighted count"
                )

    @cached_property
    def _is_cachet(self) -> bool:
        return self.dialect == _W_LINES and self.kind == "cnf" and min(self.weights) > 0

    def _complements(self) -> bool:
        return self._is_cachet or self.dialect == _COMPETITION

    def variable_weights(self) -> Callable[[int], tuple[Entry, Entry]]:
        """Return the weights of false and true by variable. Dialects differ in the ones left out."""
        cachet = self._is_cachet
        found = {}
        for literal, (value, line) in self.weights.items():
            self.line = line
            other = 1 - value if self._complements() else 1
            if cachet and value == -1:
                value = other = 1
            if value < 0:
                raise ValueError(
                    f"literal {literal} has a negative weight; negative weights are not supported"
                )
            if -literal not in self.weights:
                if other < 0:
                    raise ValueError(
                        f"literal {literal} weighs more than 1, which leaves {-literal} a negative weight; "
                        "give both a weight"
                    )
                found[-literal] = other
            found[literal] = value
        unlisted = Fraction(1, 2) if cachet else 1
        return lambda v: (found.get(-v, unlisted), found.get(v, unlisted))


def _literal(word: str) -> int:
    digits = word[1:] if word[0] in "+-" else word
    if not digits.isdecimal():
        raise ValueError(f"{quoted(word)} is not a literal, which is a whole number")
    return -natural(digits) if word[0] == "-" else natural(digits)


def _literal_and_weight(words: list[str]) -> tuple[int, Entry]:
    if len(words) < 2 or words[2:] not in ([], ["0"]):
        raise ValueError(f"expected a literal, its weight and perhaps a 0, not {quoted(' '.join(words))}")
    return _literal(words[0]), _signed_weight(words[1])


def _is_numeric(word: str) -> bool:
    return word.lstrip("+-.")[:1].isdecimal()


def _signed_weight(word: str) -> Entry:
    """Read a decimal or a quotient, exactly unless its digits or its exponent run into the thousands."""
    top, slash, bottom = word.partition("/")
    if slash:
        if not (divisor := _decimal(bottom)):
            raise ValueError(f"{quoted(word)} divides by 0")
        return divide(_decimal(top), divisor)
    return _decimal(word)


def _decimal(word: str) -> Entry:
    rounded = -weight(word[1:]) if re.match(r"-[0-9.]", word) else weight(word)
    if not rounded:
        return 0
    short = len(word) <= _MAX_EXACT_DIGITS and abs(to_parts(rounded)[1]) <= 4 * _MAX_EXACT_DIGITS
    return Fraction(word) if short else rounded
