"""Compute a model's partition function, marginals, most probable state or a formula's probability."""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np

from paper_examples.terminal import table
from tnformal.cli.best_state import bound_best_state
from tnformal.cli.bounds import add_bound_arguments, bound_sums, check_bound_options, offering_bounds
from tnformal.cli.evidence import add_model_arguments, observed_model, parse_argument
from tnformal.cli.limits import add_limit_arguments, limits
from tnformal.cli.output import require_writable
from tnformal.cli.result import Result
from tnformal.engine import format_bytes
from tnformal.errors import InputError, LimitError, unknown_name
from tnformal.formats.evidence_files import load_query
from tnformal.formats.output import write_file
from tnformal.formats.uai_results import format_map, format_mar, format_mmap, format_pr
from tnformal.foundations.variable import first_repeat
from tnformal.logical.questions import require_meanings
from tnformal.probabilistic.markov_network import MarkovNetwork
from tnformal.queries import probability

MAX_JOINT_ROWS = 2**20


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser)
    parser.add_argument(
        "--task",
        type=str.lower,
        choices=["pr", "mar", "map", "mmap"],
        default="mar",
        help="pr: log10 of the mass Z that agrees with the evidence; mar (default): also every marginal; "
        "map: also a most probable state; mmap: also that of some variables, with the others summed out",
    )
    parser.add_argument(
        "--of", action="extend", nargs="+", default=[], metavar="NAME", help="the variables of --task mmap"
    )
    parser.add_argument("--query-file", metavar="FILE", help="a UAI query file, in place of --of")
    parser.add_argument(
        "--joint",
        action="append",
        nargs="+",
        default=[],
        metavar="NAME",
        help="also the joint distribution of these variables; may be repeated",
    )
    parser.add_argument(
        "--query",
        action="append",
        default=[],
        metavar="FORMULA",
        help="also the probability of this formula, whose atoms may be NAME=STATE; may be repeated",
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="also write the task's UAI result file")
    parser.add_argument(
        "--plan",
        action="store_true",
        help="print the cost, peak memory and slices of the whole network; run nothing",
    )
    add_bound_arguments(parser)
    add_limit_arguments(parser)


def run(arguments: Namespace) -> Result:
    _check_options(arguments)
    check_bound_options(arguments)
    queries = [parse_argument(text, "--query") for text in arguments.query]
    if arguments.output is not None:
        inputs = [arguments.model, arguments.query_file, *arguments.evidence, *arguments.evidence_file]
        require_writable(arguments.output, inputs)
    if arguments.bounds:
        return bound_best_state(arguments) if arguments.task == "map" else bound_sums(arguments, queries)
    with limits(arguments), offering_bounds(arguments):
        only_mass = arguments.task == "pr" and not (queries or arguments.joint)
        model = observed_model(arguments, floats=True, allow_conflict=only_mass)
        if arguments.plan:
            return _plan(model, arguments.task)
        for names in arguments.joint:
            _check_joint(model, names)
        require_meanings(queries, model.variables)  # a misspelt atom is refused before the work
        data, uai_text = _answer(model, arguments.task, _maximized(model, arguments))
        if arguments.joint:
            data["joints"] = [_joint(model, names) for names in arguments.joint]
        if queries:
            pairs = zip(arguments.query, queries, strict=True)
            data["queries"] = [
                {"formula": text, "probability": float(probability(model, q))} for text, q in pairs
            ]
        if len(queries) == 1:
            data["probability"] = data["queries"][0]["probability"]
    if arguments.output is not None:
        write_file(arguments.output, uai_text)
    return Result(data, _lines(data))


def _check_options(arguments: Namespace) -> None:
    if arguments.plan and (arguments.joint or arguments.query or arguments.output is not None):
        raise InputError("--plan runs nothing, so it goes with neither --joint, --query nor --output")
    sources = bool(arguments.of) + (arguments.query_file is not None)
    if arguments.task != "mmap":
        if sources:
            raise InputError("--of and --query-file name the variables of --task mmap; add that task")
    elif sources != 1:
        raise InputError("--task mmap takes its variables from either --of NAME ... or --query-file FILE")
    elif arguments.plan:
        raise InputError("--task mmap runs several contractions, so it has no --plan")


def _maximized(model: MarkovNetwork, arguments: Namespace) -> list[str] | None:
    """Return the variables of a marginal MAP query, if there is one."""
    if arguments.query_file is not None:
        return load_query(arguments.query_file, model)
    _check_names(model, arguments.of, "--of")
    return arguments.of or None


def _plan(model: MarkovNetwork, task: Any) -> Result:
    try:
        plan = model.plan(task, use_zeros=True)
    except LimitError as error:
        if task != "map":
            note = "That is for the whole network. The query first simplifies it, and so may still run."
            error.args = (f"{error}\n{note}",)
        raise
    rows = [
        ["cost", f"{plan.cost:.3g} multiplications"],
        ["peak memory", format_bytes(plan.peak_memory)],
        ["slices", str(plan.slices)],
    ]
    data = {"cost": plan.cost, "peak_memory": plan.peak_memory, "slices": plan.slices}
    return Result(data, [table(["", ""], rows)])


def _answer(model: MarkovNetwork, task: str, names: list[str] | None) -> tuple[dict[str, Any], str]:
    """Return the task's answer as data, and as a UAI result file."""
    if task == "mar":
        log_z, marginals = model.posterior()
        shares = {
            name: dict(zip(model.variables[name].states, marginal.values.tolist(), strict=True))
            for name, marginal in marginals.items()
        }
        return {"log10_z": _log10(log_z), "marginals": shares}, format_mar(marginals)
    if task in ("map", "mmap"):
        state = model.most_probable(names)
        log10_z, log10_weight = _log10(model.log_partition()), _log10(model.given(state).log_partition())
        data = {"log10_z": log10_z, "state": state, "log10_weight": log10_weight}
        return data, (format_map if task == "map" else format_mmap)(state, model.variables.values())
    log10_z = _log10(model.log_partition())
    return {"log10_z": log10_z if log10_z > -math.inf else None}, format_pr(log10_z)


def _log10(logarithm: Any) -> float:
    return float(logarithm) / math.log(10)


def _joint(model: MarkovNetwork, names: Sequence[str]) -> dict[str, Any]:
    return {
        "variables": names,
        "states": [model.variables[name].states for name in names],
        "probabilities": model.marginal(names).values.astype(np.float64),
    }


def _check_names(model: MarkovNetwork, names: Sequence[str], option: str) -> None:
    for name in names:
        if name not in model.variables:
            raise unknown_name("variable", name, model.variables, f"after {option}")
    if len(set(names)) < len(names):
        raise InputError(f"{option} names {first_repeat(names)!r} twice")


def _check_joint(model: MarkovNetwork, names: Sequence[str]) -> None:
    _check_names(model, names, "--joint")
    if math.prod(model.variables[name].dimension for name in names) > MAX_JOINT_ROWS:
        raise LimitError(f"--joint prints at most {MAX_JOINT_ROWS:,} joint states; name fewer variables")


def _lines(data: Mapping[str, Any]) -> Iterator[str]:
    if "marginals" in data:
        rows = (
            [name, str(state), f"{share:.6g}"]
            for name, marginal in data["marginals"].items()
            for state, share in marginal.items()
        )
        yield table(["variable", "state", "probability"], rows) + "\n"
    for joint in data.get("joints", []):
        pairs = zip(product(*joint["states"]), joint["probabilities"].flat, strict=True)
        rows = ([*map(str, states), f"{share:.6g}"] for states, share in pairs)
        yield table([*joint["variables"], "probability"], rows) + "\n"
    if "state" in data:
        rows = ([name, str(state)] for name, state in data["state"].items())
        yield table(["variable", "state"], rows) + "\n"
        yield f"log10 weight = {data['log10_weight']:.10g}"
    yield "Z = 0" if data["log10_z"] is None else f"log10 Z = {data['log10_z']:.10g}"
    for query in data.get("queries", []):
        yield f"P({query['formula'].strip()}) = {query['probability']:.10g}"
