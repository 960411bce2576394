"""The package's public surface, as one line for each thing that a program may rely on.

At a release, freeze it: `python -m tests.release.surface > tests/release/frozen/VERSION.txt`.
"""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
import tempfile
from importlib import import_module
from pathlib import Path

from tnformal import catalog, cli, errors

EXAMPLES = Path(__file__).parents[2] / "examples"
API_PAGES = Path(__file__).parents[2] / "docs" / "reference" / "api"
REQUIRES = " requires "

# Between them they show every key. A key under one of NAMED_BY_DATA is the user's name, not ours.
COMMAND_LINES = [
    "reproduce ex01 ex21",
    "list",
    "show theorem-3",
    "cite theorem-3",
    "errata A1 B8 E2",
    "infer {bif} --joint soil pump --query soil=dry",
    "infer {bif} --task pr",
    "infer {bif} --task map",
    "infer {bif} --plan",
    "count {examples}/counting/ring.cnf",
    "fit {examples}/expenses/policy.rules {examples}/expenses/claims.csv -o {out}/fitted.rules",
    "score {out}/fitted.rules {examples}/expenses/claims.csv",
    "score {out}/strict.rules {examples}/accounting/bookings.csv",
    "entails {examples}/accounting/accounting.rules A1",
    "sample {bif} --seed 0",
    "sample {bif} --seed 0 -o {out}/rows.csv",
    "draw {bif} -o {out}/picture.svg",
]
NAMED_BY_DATA = {"marginals", "state", "samples", "true", "false", "expected", "computed"}
NAMED_BY_DATA |= {"printed", "corrected", "right"}


def surface():
    return {*python_names(), *listed_modules(), *flags(), *json_keys()}


def broken(released, current):
    """Return what has gone, and the arguments that a released call now lacks."""
    demands = {line for line in current - released if REQUIRES in line}
    gone = {line for line in released - current if REQUIRES not in line}
    return sorted(gone | {line for line in demands if line.partition(REQUIRES)[0] in released})


def exported():
    yield from (("tnformal.errors", name, item) for name, item in vars(errors).items() if is_error(item))
    for page in sorted(API_PAGES.glob("*.md")):
        if page.stem not in ("index", "errors"):
            package = import_module("tnformal" if page.stem == "tnformal" else f"tnformal.{page.stem}")
            yield from ((package.__name__, name, getattr(package, name)) for name in package.__all__)


def is_error(item):
    return inspect.isclass(item) and issubclass(item, Exception)


def python_names():
    for package, name, item in exported():
        yield from described(f"{package}.{name}", item)


def listed_modules():
    public = {id(item) for _, _, item in exported()}
    for entry in catalog.entries():
        yield f"{entry.id} is in {entry.module}"
        for name, item in vars(import_module(entry.module)).items():
            if name == "run":
                yield from described(f"{entry.module}.run", item)
            elif id(item) in public and item.__module__ == entry.module:
                yield f"{entry.module}.{name}"


def described(path, item):
    yield path
    if is_error(item):
        yield from (f"{path} is a {base.__name__}" for base in item.__mro__[1:-2])
    elif callable(item):
        yield from parameters(path, item)
    if inspect.isclass(item):
        yield from members(path, item)


def members(path, cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("tnformal")]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    for name in names:
        member = getattr(cls, name, None)
        if not name.startswith("_"):
            yield from described(f"{path}.{name}", member if inspect.isroutine(member) else None)
        elif name.endswith("__") and inspect.isfunction(member) and not is_plumbing(cls, name):
            yield f"{path}.{name}"


def is_plumbing(cls, name):
    generated = dataclasses.is_dataclass(cls) and name in ("__replace__", "__setattr__", "__delattr__")
    return generated or name in ("__post_init__", "__getstate__", "__setstate__", "__annotate_func__")


def parameters(path, function):
    for position, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        if name.startswith("_") or name == "self":
            continue
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"{path} takes {'*' if parameter.kind is parameter.VAR_POSITIONAL else '**'}"
            continue
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"{path} takes {name} at {position}"
        if parameter.kind is not parameter.POSITIONAL_ONLY:
            yield f"{path} takes {name}="
        if parameter.default is parameter.empty:
            yield f"{path}{REQUIRES}{name}"
        elif isinstance(parameter.default, int | float | str):
            yield f"{path} defaults to {name}={parameter.default!r}"


def flags():
    for name, module in cli.COMMANDS.items():
        yield f"tnformal {name}"
        import_module(module).add_arguments(parser := argparse.ArgumentParser(add_help=False))
        for action in parser._actions:
            for flag in action.option_strings or [action.metavar]:
                yield f"tnformal {name} {flag}"
                yield from (f"tnformal {name} {flag} {choice}" for choice in action.choices or ())
            if action.required and action.nargs != "*":
                yield f"tnformal {name}{REQUIRES}{(action.option_strings or [action.metavar])[0]}"


def json_keys():
    with tempfile.TemporaryDirectory() as out:
        Path(out, "strict.rules").write_text("A1 and F\n")
        places = {"examples": EXAMPLES, "bif": EXAMPLES / "greenhouse" / "greenhouse.bif", "out": out}
        for line in COMMAND_LINES:
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                assert cli.main([*(word.format(**places) for word in line.split()), "--json"]) == 0, line
            yield from (f"tnformal {line} gives {key}" for key in keys(json.loads(printed.getvalue())))


def keys(value):
    if isinstance(value, list):
        yield from (key for item in value for key in keys(item))
    elif isinstance(value, dict):
        for key, item in value.items():
            yield key
            if key not in NAMED_BY_DATA:
                yield from (f"{key}.{inner}" for inner in keys(item))


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
