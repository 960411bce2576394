"""The arguments that give a command its model and its evidence."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import TypeAlias

from tnformal.engine import Entry
from tnformal.errors import DimensionError, EntryError, InputError, unknown_name
from tnformal.formats import uai
from tnformal.formats.loading import load_content
from tnformal.formats.text import parse_error, read_text
from tnformal.foundations.tensor import Tensor
from tnformal.foundations.variable import State, Variable
from tnformal.hybrid.rules.rules_file import Rules
from tnformal.hybrid.rules.verdicts import require_consistent
from tnformal.numerals import quoted, truth_value, weight
from tnformal.probabilistic.markov_network import MarkovNetwork

Observation: TypeAlias = tuple[str, State | list[Entry]]
"""A variable's name, and its state or a likelihood for each state."""

_MAX_SIGNS = 16  # of `=` that may end a name; trying them all would be quadratic in a line
_COMMENT = re.compile(r"(?<!\S)#.*")  # within a word, `#` is part of a name


def add_model_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "model",
        nargs="?",
        metavar="MODEL",
        help="a .rules, YAML, UAI, BIF or DIMACS file (required)",
    )
    parser.add_argument(
        "-e",
        "--evidence",
        action="extend",
        nargs="+",
        default=[],
        metavar="NAME=STATE",
        help="observations (an atom takes 0, 1, true or false), or likelihoods such as NAME=0.8,0.2 with a "
        "weight for each state; may be repeated. UAI variables and states count from 0",
    )
    parser.add_argument(
        "--evidence-file",
        action="append",
        default=[],
        metavar="FILE",
        help="one NAME=STATE a line, or UAI evidence",
    )


def observed_model(
    arguments: Namespace, *, floats: bool = False, allow_conflict: bool = False
) -> MarkovNetwork:
    """Load MODEL and give it the evidence of files and options, whose states must not contradict each other.

    With `floats`, a model of integers or fractions gives up exactness for speed. Rules that contradict each
    other are refused, unless `allow_conflict`: their mass is then 0.
    """
    path, texts = _split_model(arguments)
    model = _model(path, allow_conflict)
    if floats:
        model = _in_floats(model)
    variables = model.variables
    observations = [pair for file in arguments.evidence_file for pair in _read_observations(file, variables)]
    observations += [parse_observation(text, variables) for text in texts]
    states: dict[str, State] = {}
    likelihoods: dict[str, list[Entry]] = {}
    for name, seen in observations:
        if isinstance(seen, list):
            if name in likelihoods:  # independent findings, which multiply
                model = model.given({name: likelihoods[name]})
            likelihoods[name] = seen
        elif (earlier := states.setdefault(name, seen)) != seen:
            raise InputError(f"variable {name!r} is observed both as {earlier!r} and as {seen!r}")
    return model.given(states).given(likelihoods)


def _model(path: str, allow_conflict: bool) -> MarkovNetwork:
    content = load_content(path)
    if not isinstance(content, Rules):
        return content
    if not allow_conflict:
        require_consistent(content, content.name)
    return content.model().markov_network


def _in_floats(model: MarkovNetwork) -> MarkovNetwork:
    """The entries choose the arithmetic, and one float among them is enough."""
    network = model.network
    if any(tensor.values.dtype.kind == "f" for tensor in network.tensors):
        return model
    return MarkovNetwork([*network.tensors, Tensor(1.0, [])], network.variables.values())


def _split_model(arguments: Namespace) -> tuple[str, list[str]]:
    """Tell MODEL from the observations: in `-e A=1 MODEL`, argparse hands both to `-e`."""
    path = arguments.model or next((word for word in arguments.evidence if "=" not in word), None)
    if path is None:
        raise InputError(f"MODEL is required\nSee `tnformal {arguments.command} --help`.")
    return path, [word for word in arguments.evidence if word != path]


def _read_observations(path: str, variables: Mapping[str, Variable]) -> Iterator[Observation]:
    text = read_text(path)
    bare = _COMMENT.sub("", text)
    if "=" not in bare and re.match(r"\s*(\d|$)", bare):
        yield from uai.parse_evidence(text, path, list(variables.values())).items()
        return
    for number, line in enumerate(bare.split("\n"), 1):
        if line.strip():
            try:
                yield parse_observation(line, variables)
            except InputError as error:
                raise parse_error(path, number, str(error)) from None


def parse_observation(text: str, variables: Mapping[str, Variable]) -> Observation:
    """Read NAME=STATE, where either side may hold a `=` of its own, or else NAME=WEIGHT,WEIGHT,...

    An atom's state may be spelt as a truth value, and an atom such as `account=A1` by itself is true.

    >>> variables = {"CO2": Variable("CO2", ["<7.5", ">=7.5"])}
    >>> parse_observation("CO2=>=7.5", variables), parse_observation("CO2=0.8,0.2", variables)
    (('CO2', '>=7.5'), ('CO2', [0.8, 0.2]))
    """
    signs = [sign.start() for sign in islice(re.finditer("=", text), _MAX_SIGNS)]
    readings = [(text[:k].strip(), text[k + 1 :].strip()) for k in signs]
    if not readings:
        raise InputError(f"write evidence as NAME=STATE, not {quoted(text)}")
    for whole in map("=".join, readings):
        if whole in variables and variables[whole].states == (0, 1):
            return whole, 1
    known = [(variables[name], label) for name, label in readings if name in variables]
    if not known:
        name, label = readings[-1]
        if not any("=" in other for other in variables):
            name = readings[0][0]
        elif truth_value(label) is None:
            name = f"{name}={label}"
        raise unknown_name("variable", name, variables)
    for variable, label in known:
        for state in variable.states:
            if str(state) == label:
                return variable.name, state
    variable, label = known[-1]
    # UAI numbers its variables and states alike, and its state 0 may well stand for "yes".
    is_atom = variable.states == (0, 1) and not variable.name.isdecimal()
    if is_atom and (value := truth_value(label)) is not None:
        return variable.name, value
    if "," in label:
        return variable.name, _likelihood(variable, label)
    raise unknown_name("state", label, variable.states, f"of variable {variable.name!r}")


def _likelihood(variable: Variable, text: str) -> list[Entry]:
    try:
        weights = [weight(word.strip()) for word in text.removeprefix("[").removesuffix("]").split(",")]
    except ValueError as error:
        raise EntryError(
            f"{quoted(text)} is no state of {variable.name!r}, nor a likelihood: {error}"
        ) from None
    if len(weights) != variable.dimension:
        raise DimensionError(
            f"the likelihood of {variable.name!r} has {len(weights)} weights for {variable.dimension} states"
        )
    return weights
