"""Draw a model or rules as a factor graph or a tensor diagram, in SVG or PNG."""

from argparse import ArgumentParser, Namespace
from pathlib import PurePath

from tnformal.cli.output import require_writable
from tnformal.cli.result import Result
from tnformal.drawing.picture import STYLES, picture_file, require_matplotlib
from tnformal.errors import HypothesisError, InputError
from tnformal.formats.bayesian import conditional_tables
from tnformal.formats.loading import load_content
from tnformal.formats.output import write_file
from tnformal.foundations.tensor import trusted_tensor
from tnformal.probabilistic.markov_network import MarkovNetwork


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="a UAI, BIF, CNF, rules or tnreason YAML file")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="ends in .svg or .png")
    parser.add_argument(
        "--style", choices=STYLES, default="factor", help="variables as nodes (the default), or as wires"
    )
    parser.add_argument(
        "--open", nargs="+", action="extend", default=[], metavar="NAME", help="variables that are not summed"
    )
    parser.add_argument("--title", metavar="TEXT", help="a line above the picture")


def run(arguments: Namespace) -> Result:
    output, style = arguments.output, arguments.style
    if (format := PurePath(output).suffix[1:].lower()) not in ("svg", "png"):
        raise InputError(f"cannot write {output}: the name of a picture ends in .svg or .png")
    require_writable(output, [arguments.model])
    require_matplotlib()
    content = load_content(arguments.model)
    network = _with_arrows(content) if isinstance(content, MarkovNetwork) else content
    write_file(output, picture_file(network, format, style, arguments.open, arguments.title))
    return Result({"file": output, "format": format, "style": style}, [f"wrote {output}"])


def _with_arrows(model: MarkovNetwork) -> MarkovNetwork:
    """Direct the tables of a Bayesian network, which a UAI file leaves undirected."""
    try:
        tables = conditional_tables(model.network)
    except HypothesisError:
        return model
    directed = [trusted_tensor(table.values, table.variables, (child,)) for child, table in tables.items()]
    return MarkovNetwork(directed, model.network.variables.values())
