"""Propagation and search on the network of Example 21, beside the listing in the paper's Appendix B."""

import ast
import re
from functools import partial

import tnformal as tn
from tests.benchmarks import report
from tests.benchmarks.settings import NoInputError, WrongAnswerError
from tests.benchmarks.timing import measure
from tests.corpus import sudoku_files

PEERS = ["tnreason"]
CAP = 900


def run(settings):
    answers = {answer["file"].rpartition("/")[2]: answer for answer in settings.answers("sudoku")}
    if not answers.keys() & {"euler96.txt", "top95.txt"}:
        raise NoInputError("it needs a DATA_FOLDER with euler96.txt or top95.txt")

    def read(name):
        puzzles = sudoku_files.read_puzzles(settings.folder / answers[name]["file"])
        return puzzles, [list(map(int, solution)) for solution in answers[name]["solutions"]]

    def rows():
        if "euler96.txt" in answers:
            (cells, *_), (solution, *_) = read("euler96.txt")
            ours, theirs = _checked("tnformal", partial(_propagation, cells), solution), None
            if settings.paper_source:
                listing = _definitions(settings.paper_source)
                theirs = _checked("the listing", partial(_listing, listing, cells), solution)
            times = map(report.milliseconds, [ours, theirs])
            yield "first grid of euler96.txt, by propagation", *times, report.speed_up(ours, theirs)
        if "top95.txt" in answers:
            puzzles, solutions = read("top95.txt")
            ours = _checked("tnformal", partial(_search, puzzles), [[solution] for solution in solutions])
            yield "all of top95.txt, by search", report.milliseconds(ours), "", ""

    yield report.table(["puzzles", "tnformal, ms", "the paper's listing, ms", "speed-up"], rows())


def _checked(who, contestant, expected):
    timing = measure(contestant, CAP)
    if not timing.failure and timing.answer != expected:
        raise WrongAnswerError(f"{who} does not find the solutions of answers.json")
    return timing


def _propagation(cells):
    return lambda: sudoku_files.entailed(cells, tn.propagate(sudoku_files.network(cells)))


def _search(puzzles):
    return lambda: [
        [sudoku_files.filled(cells, state.get) for state in tn.solutions(sudoku_files.network(cells))]
        for cells in puzzles
    ]


def _definitions(source):
    """Run the imports, functions and classes of the two listings, without their demonstration."""
    text = source.read_text(encoding="utf-8")
    listings = re.findall(r"\\begin\{lstlisting\}[^\n]*\n(.*?)\\end\{lstlisting\}", text, re.DOTALL)
    names = {}
    for mark in "class ContractionPropagation", "def create_sudoku_rule_tensor_network":
        if not (found := [listing for listing in listings if mark in listing]):
            raise NoInputError(f"{source} has no listing with `{mark}`")
        module = ast.parse(found[0])
        module.body = [
            node
            for node in module.body
            if isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Import)
            # Its other import is of the first listing, from a package that does not exist (erratum E2).
            or (isinstance(node, ast.ImportFrom) and node.module.startswith("tnreason"))
        ]
        exec(compile(module, source.name, "exec"), names)
    return names


def _listing(names, cells):
    n, start = sudoku_files.block_size(cells), sudoku_files.start(cells)

    def solve():
        rules = names["create_sudoku_rule_tensor_network"](n)
        facts = names["encode_trivial_extended_evidence"](start, n)
        solver = names["ContractionPropagation"](rules | facts)
        solver.constraint_propagation(list(facts)[: len(start)])  # the givens come first
        board = names["tuples_to_array"](names["extract_resulting_evidence"](solver, n), n)
        return board.astype(int).ravel().tolist()

    return solve
