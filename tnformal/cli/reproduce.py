"""Run the paper's examples and compare with what it prints."""

import platform
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib import metadata
from typing import Any

from paper_examples.checks import Check
from paper_examples.parameters import Settings, add_set_option
from paper_examples.report import reproduced, run_table
from paper_examples.terminal import paragraph
from tnformal import catalog
from tnformal.cli.result import Result
from tnformal.cli.settings import settings_of
from tnformal.errors import InputError, LimitError
from tnformal.version import __version__


@dataclass(frozen=True)
class Outcome:
    """An example's checks, or the error that stopped it."""

    example: catalog.Entry
    settings: Settings | None = None
    checks: Sequence[Check] = ()
    error: str | None = None

    @property
    def ok(self) -> bool:
        return reproduced(self.checks)

    @property
    def changed(self) -> list[str]:
        """The parameters that are not at their defaults."""
        return list(self.settings.changed) if self.settings else []


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("ids", nargs="*", metavar="ID", help="such as example-24, ex24 or 24 (default: all)")
    add_set_option(parser, "run with other parameters, such as base=7; `tnformal show ID` lists them")


def run(arguments: Namespace) -> Result:
    examples, words = _examples(arguments.ids), arguments.settings
    if words and not arguments.ids:
        raise InputError("name the example before --set, as in `tnformal reproduce ex13 --set base=7`")
    for example in examples if words else ():  # a refusal must not wait for an earlier example's run
        settings_of(example, words)
    outcomes = [_outcome(example, words) for example in examples]
    data = {"examples": [_record(outcome) for outcome in outcomes], "environment": _environment()}
    return Result(data, _lines(outcomes), ok=all(outcome.ok for outcome in outcomes))


def _examples(words: Sequence[str]) -> list[catalog.Entry]:
    if not words:
        return [entry for entry in catalog.entries() if entry.kind == "example"]
    examples = [catalog.find(f"example {text}" if text.isdigit() else text) for text in _ids(words)]
    for entry in examples:
        if entry.kind != "example":
            raise InputError(
                f"{entry.id} is not an example; check it with `nox -s tests -- --paper {entry.id}`"
            )
    return list(dict.fromkeys(examples))


def _ids(words: Sequence[str]) -> list[str]:
    """Split at commas, and join again what the shell took apart, as in `ex 24`."""
    ids: list[str] = []
    for part in re.split(r"[,\s]*,[,\s]*", ",".join(words).strip(", ")):
        if part.isdigit() and ids and ids[-1].rstrip(".").isalpha():
            ids[-1] += f" {part}"
        else:
            ids.append(part)
    return ids


def _outcome(example: catalog.Entry, words: Sequence[str]) -> Outcome:
    settings = None
    try:
        settings = settings_of(example, words)
        return Outcome(example, settings, settings.checks())
    except Exception as error:  # one broken example must not hide the verdict on the others
        if words and isinstance(error, InputError | LimitError | MemoryError):
            raise
        return Outcome(example, settings, error=f"{type(error).__name__}: {error}")


def _record(outcome: Outcome) -> dict[str, Any]:
    example, checks = outcome.example, [vars(check) for check in outcome.checks]
    return {
        "id": example.id,
        "title": example.title,
        "parameters": outcome.settings.values if outcome.settings else {},
        "changed": outcome.changed,
        "ok": outcome.ok,
        "error": outcome.error,
        "checks": checks,
    }


def _environment() -> dict[str, Any]:
    libraries = {name: _version(name) for name in ("numpy", "scipy", "sympy", "mpmath")}
    return {
        "python": f"{platform.python_implementation()} {platform.python_version()}",
        "platform": platform.platform(),
        "packages": {"tnformal": __version__, **libraries},
    }


def _version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def _lines(outcomes: Sequence[Outcome]) -> Iterator[str]:
    for outcome in outcomes:
        yield f"{outcome.example.label}: {outcome.example.title}\n"
        if outcome.settings and not outcome.error:
            yield run_table(outcome.settings, outcome.checks)
        else:
            options = f" --set {outcome.settings.words}" if outcome.settings and outcome.changed else ""
            yield paragraph(f"FAILED with {outcome.error}")
            yield f"For a traceback: python -m {outcome.example.module}{options}"
        for erratum in catalog.errata():
            if any(check.erratum == erratum.id for check in outcome.checks):
                yield "\n" + paragraph(f"Erratum {erratum.id} ({erratum.kind}): {erratum.summary}")
        yield "\n"
    failed = [outcome.example.id for outcome in outcomes if not outcome.ok]
    changed = any(outcome.changed for outcome in outcomes)
    verdict = "pass their checks with the parameters that were set" if changed else "reproduced"
    yield f"{len(outcomes) - len(failed)} of {len(outcomes)} examples {verdict}."
    if failed:
        yield paragraph(f"{'Failed' if changed else 'Not reproduced'}: {', '.join(failed)}")
