"""Compute a model's partition function, marginals or most probable state, exactly."""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping
from typing import Any

from paper_examples.terminal import table
from tnformal.cli.evidence import add_model_arguments, observed_model
from tnformal.cli.result import Result
from tnformal.engine.entries import log
from tnformal.foundations.variable import State
from tnformal.probabilistic.markov_network import MarkovNetwork


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser)
    parser.add_argument(
        "--task",
        type=str.lower,
        choices=["pr", "mar", "map"],
        default="mar",
        help="pr: log10 of the mass Z that agrees with the evidence; mar (default): also every marginal; "
        "map: also a most probable state",
    )


def run(arguments: Namespace) -> Result:
    model = observed_model(arguments)
    answer: dict[str, Any] = {}
    if arguments.task == "mar":
        answer["marginals"] = {
            name: {state: float(share) for (state,), share in marginal.items()}
            for name, marginal in model.marginals().items()
        }
    elif arguments.task == "map":
        state = model.most_probable()
        answer = {"state": state, "log10_weight": _log_weight(model, state) / math.log(10)}
    log10_z = model.log_partition() / math.log(10)
    data = {"log10_z": log10_z if log10_z > -math.inf else None, **answer}
    return Result(data, _lines(data))


def _log_weight(model: MarkovNetwork, state: Mapping[str, State]) -> float:
    factors = model.network.tensors
    return math.fsum(log(factor[{name: state[name] for name in factor.names}]) for factor in factors)


def _lines(data: Mapping[str, Any]) -> Iterator[str]:
    if "marginals" in data:
        rows = (
            [name, str(state), f"{share:.6g}"]
            for name, marginal in data["marginals"].items()
            for state, share in marginal.items()
        )
        yield table(["variable", "state", "probability"], rows) + "\n"
    if "state" in data:
        yield (
            table(["variable", "state"], ([name, str(state)] for name, state in data["state"].items())) + "\n"
        )
        yield f"log10 weight = {data['log10_weight']:.10g}"
    yield "Z = 0" if data["log10_z"] is None else f"log10 Z = {data['log10_z']:.10g}"
