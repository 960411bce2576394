"""An example's parameters, for the commands that show, run and cite it."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any

from paper_examples.parameters import Settings, settings_for
from tnformal import catalog
from tnformal.errors import InputError


def settings_of(entry: catalog.Entry, words: Sequence[str] = ()) -> Settings:
    """Read the words after `--set` for an example."""
    if entry.kind != "example":
        raise InputError(f"{entry.id} has no parameters to set; only an example has")
    return settings_for(import_module(entry.module).run, words)


def parameter_record(entry: catalog.Entry) -> dict[str, Any]:
    """What an example adds to its JSON: the parameters with their defaults. A statement adds nothing."""
    return {"parameters": settings_of(entry).values} if entry.kind == "example" else {}


def parameter_facts(entry: catalog.Entry) -> dict[str, str]:
    """The same as rows of a table."""
    if entry.kind != "example":
        return {}
    return {
        "parameters": settings_of(entry).words,
        "change them": f"tnformal reproduce {entry.id} --set NAME=VALUE ...",
    }
