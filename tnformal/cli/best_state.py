"""`infer --task map --bounds`: the best state that can be found, and a bound on any other."""

import math
from argparse import Namespace
from collections.abc import Iterator, Mapping
from typing import Any

from paper_examples.terminal import table
from tnformal.cli.evidence import model_content, with_evidence
from tnformal.cli.limits import limits
from tnformal.cli.result import Result
from tnformal.errors import ZeroProbabilityError, warn
from tnformal.formats.output import write_file
from tnformal.formats.uai_results import format_map
from tnformal.hybrid import Rules
from tnformal.hybrid.rules.verdicts import require_consistent
from tnformal.queries import best_state
from tnformal.queries.bounding.clock import deadline, end_after, seconds_until


def bound_best_state(arguments: Namespace) -> Result:
    end = end_after(arguments.seconds)  # reading the model is part of the run
    with limits(arguments):
        content = model_content(arguments)
        model = with_evidence(content, arguments, floats=True)
        try:
            found = best_state(model, seconds=seconds_until(end))
        except ZeroProbabilityError:
            if isinstance(content, Rules):  # only now, as the search for a conflict may take long
                with deadline(end):
                    require_consistent(content, content.name)
            raise
    if arguments.output is not None:
        if found.state is None:
            warn(f"no state was found, so {arguments.output} is not written")
        else:
            write_file(arguments.output, format_map(found.state, model.variables.values()))
    data = {
        "state": found.state,
        "log10_weight": None if found.state is None else found.log_weight / math.log(10),
        "log10_weight_upper": found.log_weight_upper / math.log(10),
        "optimal": found.optimal,
    }
    return Result(data, _lines(data))


def _lines(data: Mapping[str, Any]) -> Iterator[str]:
    if data["state"] is None:
        yield "No state of positive weight was found, though there may be one."
    else:
        yield (
            table(["variable", "state"], ([name, str(state)] for name, state in data["state"].items())) + "\n"
        )
        yield f"log10 weight = {data['log10_weight']:.10g}"
    if data["optimal"]:
        yield "It is proved optimal."
    else:
        upper = math.ceil(data["log10_weight_upper"] * 1e6) / 1e6
        yield f"The best state has log10 weight <= {upper:.6f}; a longer --seconds may narrow the gap."
