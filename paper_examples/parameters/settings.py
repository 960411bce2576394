"""From words such as `base=7` to a call of `run`."""

import re
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from inspect import Parameter, getmodule, signature
from typing import Any

from paper_examples.checks import Check
from paper_examples.parameters import values
from paper_examples.parameters.boards import Start, read_start, written_start
from paper_examples.parameters.sizes import require_feasible
from paper_examples.sudoku import Atom, givens
from tnformal.errors import InputError, LimitError, unknown_name
from tnformal.logical import Formula, parse
from tnformal.numerals import quoted

MAX_LENGTH = 10_000
"""The most characters that one value may have."""

_READERS: dict[object, Callable[[str], Any]] = {
    int: values.natural,
    Sequence[int]: values.list_of(values.natural),
    Iterable[int]: values.list_of(values.natural),
    Mapping[str, int]: values.named_naturals,
    Formula | str: parse,
    Sequence[Formula | str]: values.formulas,
    Iterable[Atom]: read_start,
    # A number that may be a symbol has no type to go by.
    "z": values.probability,
    "biases": values.list_of(values.probability),
    "theta": values.weight,
}


@dataclass(frozen=True)
class Settings:
    """An example's `run`, the defaults of its parameters, and the values that differ from them."""

    run: Callable[..., Sequence[Check]]
    defaults: Mapping[str, Any]
    changed: Mapping[str, Any]

    @property
    def values(self) -> dict[str, Any]:
        """The value of every parameter."""
        return {**self.defaults, **self.changed}

    def text(self, name: str) -> str:
        """Write a parameter's value as `--set` takes it."""
        value = self.values[name]
        return written_start(self.values["n"], value) if name == "start" else values.written(value)

    @property
    def words(self) -> str:
        """All parameters, as they follow `--set` in a shell."""
        return " ".join(f"{name}={shlex.quote(self.text(name))}" for name in self.values)

    def checks(self) -> Sequence[Check]:
        """Run the example. If it refuses a value, the error says which were set."""
        if not self.changed:
            return self.run()
        with _blaming(" ".join(f"{name}={self.text(name)}" for name in self.changed)):
            return self.run(**self.changed)


def settings_for(run: Callable[..., Sequence[Check]], words: Sequence[str] = ()) -> Settings:
    """Read words of the form NAME=VALUE for the parameters of `run`.

    Raises
    ------
    InputError
        If a name is unknown or repeated, or a value is not of its parameter's kind.
    LimitError
        If the run would be too large.

    Examples
    --------
    >>> from paper_examples.ex13_integer_sum import run
    >>> settings_for(run, ["base=7", "digits=2"]).changed
    {'base': 7}
    """
    parameters = {name: p for name, p in signature(run).parameters.items() if _kind(p) in _READERS}
    settings = Settings(run, {name: _default(parameter) for name, parameter in parameters.items()}, {})
    if not words:
        return settings
    chosen = {}
    for name, text in _texts(words, list(parameters)).items():
        with _blaming(name, ValueError):
            chosen[name] = _read(parameters[name], text)
    with _blaming(" ".join(words)):
        chosen = _completed(chosen, settings.defaults)
        require_feasible(_number(run), chosen)
        if "start" in chosen:
            givens(chosen["n"], chosen["start"])
    return replace(settings, changed={k: v for k, v in chosen.items() if v != settings.defaults[k]})


def _texts(words: Sequence[str], known: Sequence[str]) -> dict[str, str]:
    texts: dict[str, str] = {}
    for word in words:
        typed, equals, text = word.partition("=")
        name = typed.strip().replace("-", "_")
        if not equals:
            raise InputError(f"expected NAME=VALUE, not {quoted(word)}; quote a value that holds blanks")
        if name not in known:
            raise unknown_name("parameter", typed[:40], known, f"(the example takes {', '.join(known)})")
        if name in texts:
            raise InputError(f"{name} is set twice")
        if len(text) > MAX_LENGTH:
            raise LimitError(f"the value of {name} is longer than {MAX_LENGTH:,} characters")
        texts[name] = text.strip()
    return texts


def _kind(parameter: Parameter) -> object:
    return parameter.name if parameter.name in _READERS else parameter.annotation


def _read(parameter: Parameter, text: str) -> Any:
    return _READERS[_kind(parameter)](text)


def _default(parameter: Parameter) -> Any:
    """Return a default as it would be read. None is the symbol of that name, unless `Annotated` says more."""
    if parameter.name == "start":
        return parameter.default
    if parameter.default is None:
        return _read(parameter, getattr(parameter.annotation, "__metadata__", [parameter.name])[0])
    return _read(parameter, values.written(parameter.default))


def _completed(chosen: Mapping[str, Any], defaults: Mapping[str, Any]) -> dict[str, Any]:
    """Fill in the defaults, also within a mapping, and the block size that a board implies."""
    completed = {**defaults, **chosen}
    for name, value in chosen.items():
        if isinstance(value, dict):
            completed[name] = defaults[name] | value
        elif isinstance(value, Start):
            if value.n and chosen.get("n", value.n) != value.n:
                raise InputError(f"a board of {value.n**2} rows needs n={value.n}")
            completed |= {name: value.atoms, "n": value.n or completed["n"]}
    return completed


def _number(run: Callable[..., Any]) -> int:
    """The number of an example is in its heading, which holds also when it runs as `__main__`."""
    heading = re.match(r"Example ([0-9]+)", getmodule(run).__doc__ or "")
    return int(heading[1]) if heading else 0


@contextmanager
def _blaming(culprit: str, caught: type[ValueError] = InputError) -> Iterator[None]:
    try:
        yield
    except (caught, LimitError) as error:
        kind = LimitError if isinstance(error, LimitError) else InputError
        raise kind(f"{culprit if len(culprit) <= 60 else culprit[:57] + '...'}: {error}") from error
