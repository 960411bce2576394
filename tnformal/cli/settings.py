"""An example's parameters, for the commands that show, run and cite it."""

from importlib import import_module
from inspect import signature

from paper_examples.report import describe
from tnformal import catalog


def parameter_record(entry: catalog.Entry) -> dict[str, dict[str, str]]:
    """What an example adds to its JSON: the parameters with their defaults. A statement adds nothing."""
    if entry.kind != "example":
        return {}
    parameters = signature(import_module(entry.module).run).parameters
    return {"parameters": {name: describe(parameter.default) for name, parameter in parameters.items()}}


def parameter_facts(entry: catalog.Entry) -> dict[str, str]:
    """The same as rows of a table."""
    return {f"parameter {name}": text for name, text in parameter_record(entry).get("parameters", {}).items()}
