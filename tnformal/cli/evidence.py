"""The arguments that give a command its model, its evidence and its formulas."""

from argparse import ArgumentParser, Namespace

from tnformal.errors import InputError
from tnformal.formats.evidence_files import load_evidence
from tnformal.formats.loading import load_content
from tnformal.foundations.tensor import Tensor
from tnformal.hybrid.rules.rules_file import Rules
from tnformal.hybrid.rules.verdicts import require_consistent
from tnformal.logical import Formula, FormulaSyntaxError, parse
from tnformal.probabilistic.markov_network import MarkovNetwork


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
    content = model_content(arguments)
    if isinstance(content, Rules) and not allow_conflict:
        require_consistent(content, content.name)
    return with_evidence(content, arguments, floats=floats)


def model_content(arguments: Namespace) -> MarkovNetwork | Rules:
    """Load MODEL."""
    return load_content(_split_model(arguments)[0])


def with_evidence(content: MarkovNetwork | Rules, arguments: Namespace, *, floats: bool) -> MarkovNetwork:
    """Give what MODEL holds the evidence, as `observed_model` does."""
    model = content.model().markov_network if isinstance(content, Rules) else content
    if floats:
        model = _in_floats(model)
    texts = _split_model(arguments)[1]
    return model.given([*(load_evidence(file, model) for file in arguments.evidence_file), *texts])


def _in_floats(model: MarkovNetwork) -> MarkovNetwork:
    """The entries choose the arithmetic, and one float among them is enough."""
    network = model.network
    if any(tensor.values.dtype.kind == "f" for tensor in network.tensors):
        return model
    return MarkovNetwork([*network.tensors, Tensor(1.0, [])], network.variables.values())


def _split_model(arguments: Namespace) -> tuple[str, list[str]]:
    """Tell MODEL from the observations: in `-e A=1 MODEL`, argparse hands both to `-e`."""
    path = arguments.model or next((word for word in arguments.evidence if not set(word) & set("=<>")), None)
    if path is None:
        raise InputError(f"MODEL is required\nSee `tnformal {arguments.command} --help`.")
    return path, [word for word in arguments.evidence if word != path]


def parse_argument(text: str, argument: str) -> Formula:
    """Read a formula. An error names the argument, since its line is none of a file."""
    try:
        return parse(text)
    except FormulaSyntaxError as error:
        error.args = (f"{argument}, {error}",)
        raise
