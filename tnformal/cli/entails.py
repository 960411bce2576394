"""Decide whether the hard rules force a formula, rule it out or leave it open, and say why."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping, Sequence

from paper_examples.terminal import paragraph, table
from tnformal.cli.evidence import parse_argument
from tnformal.cli.limits import add_limit_arguments, limits
from tnformal.cli.result import Result
from tnformal.formats import load_rules
from tnformal.foundations.variable import State
from tnformal.hybrid.rules.rule import Rule
from tnformal.hybrid.rules.rules_file import Rules
from tnformal.hybrid.rules.verdicts import cited


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("rules", metavar="RULES", help="a .rules file, or tnreason's YAML")
    parser.add_argument("formula", metavar="FORMULA", help="such as 'not (A1 and A2)', in quotes")
    add_limit_arguments(parser)


def run(arguments: Namespace) -> Result:
    formula = parse_argument(arguments.formula, "FORMULA")
    with limits(arguments):
        rules = load_rules(arguments.rules)
        found = rules.explain(formula)
    because, witness = [rules[k] for k in found.because], found.witness
    data = {
        "verdict": found.verdict,
        "because": [rule.text for rule in because],
        "lines": [rule.line for rule in because],
        "witness": witness,
        "undecided": [rule.line for rule in rules if rule.undecided],
    }
    reasons = _because(found.verdict, because) if witness is None else _witnesses(witness)
    return Result(data, [f"{found.verdict}: {arguments.formula.strip()}", *reasons, *_undecided(rules)])


def _because(verdict: str, because: Sequence[Rule]) -> list[str]:
    if not because:
        return [f"It is {'true' if verdict == 'entailed' else 'false'} in every state, whatever the rules."]
    return ["because of", *cited(because)]


def _witnesses(witness: Mapping[str, Mapping[str, State]]) -> Iterator[str]:
    yield "The hard rules allow both of these states.\n"
    rows = ([name, str(value), str(witness["false"][name])] for name, value in witness["true"].items())
    yield table(["atom", "where it holds", "where it fails"], rows)


def _undecided(rules: Rules) -> Iterator[str]:
    if lines := [str(rule.line) for rule in rules if rule.undecided]:
        listed = ", ".join(lines[:8]) + (", ..." if len(lines) > 8 else "")
        subject = f"rule in line {listed} takes" if len(lines) == 1 else f"rules in lines {listed} take"
        yield "\n" + paragraph(f"The `?` {subject} no part. `tnformal fit` may make such a rule hard.")
