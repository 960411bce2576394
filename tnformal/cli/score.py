"""Give the mean log-likelihood of a table under rules."""

from argparse import ArgumentParser, Namespace

from tnformal.cli.data import add_data_arguments, likelihood_line, unseen_note
from tnformal.cli.limits import add_limit_arguments, limits
from tnformal.cli.result import Result
from tnformal.formats import load_rules
from tnformal.learning.scoring import assess


def add_arguments(parser: ArgumentParser) -> None:
    add_data_arguments(parser)
    add_limit_arguments(parser)


def run(arguments: Namespace) -> Result:
    with limits(arguments):
        rules = load_rules(arguments.rules)
        value, rows, breach, unseen = assess(rules, arguments.data, arguments.counts, arguments.sheet)
    data = {"mean_log_likelihood": value, "rows": rows, "impossible": None, "unseen": unseen}
    if breach is None:
        return Result(data, [likelihood_line(value, rows), *unseen_note(unseen)])
    rule = breach.rule
    impossible = {"row": breach.row + 1, "line": breach.line, "rule": rule.text, "rule_line": rule.line}
    return Result(
        {**data, "mean_log_likelihood": None, "impossible": impossible},
        ["the data is impossible under these rules", breach.message, *unseen_note(unseen)],
    )
