"""`python -m tests.coq.judging BUILD [JUDGE ...]` has Coq accept or reject what the library computes.

BUILD is a folder of compiled proofs, as `python -m tests.coq BUILD` leaves it.
"""

import importlib
import pkgutil
import re
import sys
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis.strategies import SearchStrategy

import tests.coq.judges
from tests.coq.build import CoqError, options, run
from tests.coq.pasting import IMPORTS, python
from tests.coq.terms import Applied, coq

SEED = 2601
CASES = 100  # distinct and non-trivial, for each judge
OF_A_KIND = 10
DRAWS = 5000  # at most


@dataclass(frozen=True, eq=False)
class Judge:
    """How to have Coq check one function. A `case` has the inputs and the `result` as its attributes."""

    checker: str
    """The qualified name of a boolean function of Coq. Its theorem has that name with `_sound` appended."""
    inputs: SearchStrategy
    """Draws a dict from names to values that `pasting.python` can write."""
    call: str
    """Python that sets `result` from the inputs, with the library as `tn`."""
    arguments: Callable[[SimpleNamespace], tuple]
    """The checker's arguments for a case, as values that `terms.coq` can write."""
    nontrivial: Callable[[SimpleNamespace], bool]
    kinds: Mapping[str, Callable[[SimpleNamespace], bool]] = field(default_factory=dict)
    """Kinds of case, each of which must be drawn `OF_A_KIND` times."""
    refusals: tuple[type[Exception], ...] = ()
    """Errors that are an answer, which Coq is to judge. The error is then the `result`."""
    mistakes: tuple[str, ...] = ()
    """The keys of `tests.mistakes.MISTAKES` that Coq must reject."""

    @property
    def theorem(self):
        return f"{self.checker}_sound"


@dataclass(frozen=True)
class Claim:
    """What the library made of one input: a boolean term of Coq, or else the error that prevented one."""

    judge: Judge
    source: str
    case: SimpleNamespace | None = None
    term: str | None = None
    error: Exception | None = None


def judges():
    names = [module.name for module in pkgutil.iter_modules(tests.coq.judges.__path__)]
    return {name: importlib.import_module(f"tests.coq.judges.{name}").JUDGE for name in names}


def claim_of(judge, source):
    """Run the Python of one case with the library as it is now."""
    scope = {}
    try:
        try:
            exec(source, scope)
        except judge.refusals as refusal:
            scope["result"] = refusal
        case = SimpleNamespace(**scope)
        return Claim(judge, source, case, coq(Applied(judge.checker, judge.arguments(case))))
    except Exception as error:
        return Claim(judge, source, error=error)


class Enough(BaseException):
    """Ends the draws. Hypothesis would take an ordinary exception for a failure."""


@cache
def draw(judge):
    """Return the claims for distinct seeded inputs, and how many there are of each kind."""
    wanted = Counter({"non-trivial": CASES} | dict.fromkeys(judge.kinds, OF_A_KIND))
    claims, counts, tests = {}, Counter(), {"non-trivial": judge.nontrivial, **judge.kinds}

    @seed(SEED)
    @settings(
        max_examples=DRAWS,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(judge.inputs)
    def collect(inputs):
        lines = [f"{name} = {python(value)}" for name, value in inputs.items()]
        source = "\n".join([IMPORTS, *lines, judge.call])
        if source in claims:
            return
        claim = claim_of(judge, source)
        kinds = [kind for kind, holds in tests.items() if claim.case and holds(claim.case)]
        # The first draws are the smallest, and are all kept. Later ones must be of a kind that is short.
        if claim.error or len(claims) < CASES // 2 or any(counts[kind] < wanted[kind] for kind in kinds):
            claims[source] = claim
            counts.update(kinds)
        if claim.error or counts >= wanted:
            raise Enough

    with suppress(Enough):
        collect()
    return list(claims.values()), {kind: (counts[kind], least) for kind, least in wanted.items()}


def rejected(build, claims):
    """Return the claims whose term Coq evaluates to false, in one run of Coq."""
    asked = [claim for claim in claims if claim.term]
    modules = sorted({claim.judge.checker.rpartition(".")[0] for claim in asked})
    script = ["From Coq Require Import QArith List.", "Import ListNotations."]
    script += [f"Require Import {module}." for module in modules]
    script += [f"Eval vm_compute in {claim.term}." for claim in asked]
    with TemporaryDirectory() as folder:
        file = Path(folder, "cases.v")
        file.write_text("\n".join(script), encoding="utf-8")
        printed = run(["coqc", "-q", "-noglob", *options(build), str(file)], build)
    verdicts = re.findall(r"^\s*= (true|false)\s+: bool$", printed, re.MULTILINE)
    if len(verdicts) != len(asked):
        raise CoqError(f"Coq gave {len(verdicts)} verdicts on {len(asked)} cases")
    return [claim for claim, verdict in zip(asked, verdicts, strict=True) if verdict == "false"]


def complaint(claim):
    """Say what went wrong, in a form that can be pasted into Python."""
    what = f"This raises {claim.error!r}" if claim.error else f"Coq rejects {claim.case.result!r}"
    return f"# {' '.join(what.split())}\n{claim.source}\n"


def main(build, chosen):
    """Print a line for each judge, and its shortest rejected input. Return the exit status."""
    drawn, status = {}, 0
    for name, judge in chosen.items():
        try:
            drawn[name] = draw(judge)
        except Exception as error:
            # Strategies call the library too. A fault that breaks one must not hide the other verdicts.
            print(f"{name:24} FAILED  drawing its cases raises {error!r}")
            status = 1
    refuted = rejected(build, [claim for claims, _ in drawn.values() for claim in claims])
    for name, (claims, counts) in drawn.items():
        failed = [claim for claim in refuted if claim.judge is chosen[name]]
        failed = failed or [claim for claim in claims if claim.error]
        tally = ", ".join(f"{kind}: {count}" for kind, (count, _) in counts.items())
        if failed:
            print(f"{name:24} FAILED  {len(failed)} of {len(claims)} cases, such as")
            print(complaint(min(failed, key=lambda claim: len(claim.source))))
            status = 1
        elif any(count < least for count, least in counts.values()):
            print(f"{name:24} FAILED  too few cases ({tally})")
            status = 1
        else:
            print(f"{name:24} ok  Coq accepts {len(claims)} cases ({tally})")
    return status


if __name__ == "__main__":
    known = judges()
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(known):
        sys.exit(f"{__doc__}The judges are {', '.join(known)}.")
    try:
        sys.exit(main(Path(sys.argv[1]), {name: known[name] for name in sys.argv[2:] or known}))
    except CoqError as error:
        sys.exit(str(error))
