"""The functions of a module, their mutants, and how one is put in place."""

import ast
import hashlib
import textwrap
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from types import CodeType

import libcst as cst
import libcst.matchers as m
from libcst.metadata import MetadataWrapper, WhitespaceInclusivePositionProvider
from mutmut.mutation.mutators import mutation_operators

# It says what holds by construction: whether the arguments of `zip` are equally long.
STRICT = m.Arg(keyword=m.Name("strict"))

# The wording of an error is free, annotations do not run, and decorators and such defaults run on import.
LEFT_ALONE = (
    m.Raise()
    | m.FunctionDef(returns=m.Annotation(m.Name(m.MatchRegex(r"\w*Error"))))
    | m.FunctionDef(decorators=[m.Decorator(m.Name("overload"))])
    | m.Annotation()
    | m.Decorator()
    | m.Param(default=m.Call())
    | STRICT
)
ASSIGNMENT = m.SimpleStatementLine([m.Assign()])
REFUSAL = m.IndentedBlock([m.AtLeastN(ASSIGNMENT, n=1), m.SimpleStatementLine([m.Raise()])])

# A string that is wrapped in XX is as wrong as one in another case.
OPERATORS = [entry for entry in mutation_operators if entry[1] not in ("string.lower", "string.upper")]


def digest(*texts):
    return hashlib.sha256(repr(texts).encode()).hexdigest()[:12]


def package_of(path):
    """The folder below `tnformal` or `tests` that holds a file."""
    return path.resolve().relative_to(Path.cwd()).parts[1]


@dataclass(frozen=True)
class Function:
    """A function or method, with all that is nested in it. `key` changes when its text does."""

    path: Path
    qualname: str
    lines: range
    key: str

    @property
    def name(self):
        module = self.path.resolve().relative_to(Path("tnformal").resolve()).with_suffix("")
        return ".".join([*module.parts, self.qualname])


@dataclass(frozen=True)
class Mutant:
    """`source` is the module with one change in `lines`; `change` shows it, and is unique in `function`."""

    function: Function
    lines: range
    change: str
    source: str

    @property
    def key(self):
        return digest(self.function.key, self.change)

    def install(self, loaded):
        """Give the `loaded` function the mutant's code and defaults, so that all who hold it are affected."""
        tree = ast.parse(self.source)
        code = compile(tree, loaded.__code__.co_filename, "exec", dont_inherit=True)
        for name in self.function.qualname.split("."):
            *_, code = (c for c in code.co_consts if isinstance(c, CodeType) and c.co_name == name)
            *_, tree = (node for node in tree.body if getattr(node, "name", None) == name)

        def value(node):
            return eval(ast.unparse(node), loaded.__globals__)

        keywords = zip(tree.args.kwonlyargs, tree.args.kw_defaults, strict=True)
        loaded.__code__ = code
        loaded.__defaults__ = tuple(map(value, tree.args.defaults))
        loaded.__kwdefaults__ = {keyword.arg: value(node) for keyword, node in keywords if node}


def functions_of(path):
    source = path.read_text(encoding="utf-8")
    lines = source.split("\n")
    for top in ast.parse(source).body:
        prefix, nodes = (f"{top.name}.", top.body) if isinstance(top, ast.ClassDef) else ("", [top])
        for node in nodes:
            if isinstance(node, ast.FunctionDef):
                key = digest(path.stem, prefix, lines[node.lineno - 1 : node.end_lineno])
                yield Function(path, prefix + node.name, range(node.lineno, node.end_lineno + 1), key)


def mutants_of(path):
    source = path.read_text(encoding="utf-8")
    lines = source.split("\n")
    owners = {line: function for function in functions_of(path) for line in function.lines}
    wrapper = MetadataWrapper(cst.parse_module(source), unsafe_skip_copy=True)
    spans = wrapper.resolve(WhitespaceInclusivePositionProvider)
    repeats = Counter()
    for node, statement in _nodes(wrapper.module):
        for changed in _changes(node):
            start, end = spans[node].start, spans[node].end
            if not (function := owners.get(start.line)):
                continue
            text = wrapper.module.code_for_node(changed)
            if isinstance(node, cst.BaseCompoundStatement):
                text = textwrap.indent(text, _indentation(lines[start.line - 1 : end.line]))
            old = lines[start.line - 1 : end.line]
            new = (old[0][: start.column] + text + old[-1][end.column :]).split("\n")
            change = _difference(old, new)
            repeats[function, change] += 1
            yield Mutant(
                function,
                range(spans[statement].start.line, max(end.line, spans[statement].end.line) + 1),
                change + " (again)" * (repeats[function, change] - 1),
                "\n".join([*lines[: start.line - 1], *new, *lines[end.line :]]),
            )


def _nodes(node, statement=None):
    """Yield each node to mutate with the statement, or the condition of a block, that runs it."""
    if isinstance(node, cst.BaseSmallStatement | cst.FunctionDef):
        statement = node
    if not m.matches(node, LEFT_ALONE):
        yield node, statement or node
        for child in node.children:
            if isinstance(node, cst.If | cst.ExceptHandler) and m.matches(child, REFUSAL):
                continue  # it only words an error and raises it
            is_header = isinstance(child, cst.BaseExpression) and isinstance(
                node, cst.If | cst.While | cst.For
            )
            yield from _nodes(child, child if is_header else statement)


def _changes(node):
    changes = [new for kind, _, change in OPERATORS if isinstance(node, kind) for new in change(node)]
    if m.matches(node, m.Call(args=[m.ZeroOrMore(), STRICT])):
        return [new for new in changes if new.args[-1] is node.args[-1]]
    return changes


def _indentation(lines):
    first = next(line for line in lines if line.strip())
    return first.removesuffix(first.lstrip())


def _difference(old, new):
    old, new = ([line.split("  # ")[0].strip() for line in lines] for lines in (old, new))
    added = " ".join(line for line in new if line not in old)
    return added or "without " + " ".join(line for line in old if line not in new)
