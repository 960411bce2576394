"""The arguments that give a command its model and its evidence."""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping

from tnformal.errors import InputError, unknown_name
from tnformal.formats import load, load_evidence
from tnformal.foundations.variable import State, Variable
from tnformal.probabilistic.markov_network import MarkovNetwork


def add_model_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", nargs="?", metavar="MODEL", help="a UAI file, gzipped or not (required)")
    parser.add_argument(
        "-e",
        "--evidence",
        action="extend",
        nargs="+",
        default=[],
        metavar="NAME=STATE",
        help="observations; may be repeated. UAI variables and states count from 0",
    )
    parser.add_argument("--evidence-file", action="append", default=[], metavar="FILE", help="UAI evidence")


def observed_model(arguments: Namespace) -> MarkovNetwork:
    """Load MODEL and give it the evidence of files and options, which must not contradict each other."""
    path, texts = _split_model(arguments)
    model = load(path)
    observations = [pair for file in arguments.evidence_file for pair in load_evidence(file, model).items()]
    observations += [parse_observation(text, model.variables) for text in texts]
    evidence: dict[str, State] = {}
    for name, state in observations:
        if (earlier := evidence.setdefault(name, state)) != state:
            raise InputError(f"variable {name!r} is observed both as {earlier!r} and as {state!r}")
    return model.given(evidence)


def _split_model(arguments: Namespace) -> tuple[str, list[str]]:
    """Tell MODEL from the observations: in `-e A=1 MODEL`, argparse hands both to `-e`."""
    path = arguments.model or next((word for word in arguments.evidence if "=" not in word), None)
    if path is None:
        raise InputError(f"MODEL is required\nSee `tnformal {arguments.command} --help`.")
    return path, [word for word in arguments.evidence if word != path]


def parse_observation(text: str, variables: Mapping[str, Variable]) -> tuple[str, State]:
    """Read NAME=STATE, where either side may hold a `=` of its own.

    >>> parse_observation("CO2=>=7.5", {"CO2": Variable("CO2", ["<7.5", ">=7.5"])})
    ('CO2', '>=7.5')
    """
    readings = [(text[:k].strip(), text[k + 1 :].strip()) for k, sign in enumerate(text) if sign == "="]
    if not readings:
        raise InputError(f"write evidence as NAME=STATE, not {text!r}")
    error = None
    for name, label in readings:
        if name in variables:
            states = {str(state): state for state in variables[name].states}
            if label in states:
                return name, states[label]
            error = unknown_name("state", label, states.values(), f"of variable {name!r}")
    raise error or unknown_name("variable", readings[0][0], variables)
