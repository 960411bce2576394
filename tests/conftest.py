"""The options `--paper` and `--thorough`, and the Hypothesis profiles behind them."""

import secrets

import pytest
from hypothesis import HealthCheck, settings

from tests.paper_plugin import PaperPlugin
from tnformal import TnformalError, catalog

CASES = 100

# No verdict may depend on the speed of the machine or on an earlier run.
settings.register_profile(
    "repeatable",
    max_examples=CASES,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
    print_blob=False,
)
settings.register_profile("seeded", settings.get_profile("repeatable"), derandomize=False)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=20 * CASES)


def pytest_addoption(parser):
    group = parser.getgroup("paper")
    group.addoption(
        "--paper",
        action="append",
        default=[],
        metavar="ID",
        help="run only the tests of this item, such as theorem-1, ex24 or gradient; may be repeated",
    )
    group.addoption(
        "--thorough",
        action="store_true",
        help="try 20 times the cases, with a fresh seed unless --hypothesis-seed gives one",
    )


@pytest.hookimpl(tryfirst=True)  # Hypothesis reads the seed in its own pytest_configure
def pytest_configure(config):
    option = config.option
    if hasattr(config, "workerinput"):
        option.hypothesis_seed = config.workerinput["seed"]
    elif option.thorough and option.hypothesis_seed is None:
        option.hypothesis_seed = str(secrets.randbelow(10**9))
    seed = option.hypothesis_seed
    settings.load_profile("thorough" if option.thorough else "repeatable" if seed is None else "seeded")

    try:
        chosen = {catalog.find(text).id for texts in option.paper for text in texts.split(",")}
    except TnformalError as error:
        raise pytest.UsageError(f"--paper: {error}") from None
    repeat = None if seed is None else f"{'--thorough ' if option.thorough else ''}--hypothesis-seed={seed}"
    config.pluginmanager.register(PaperPlugin(chosen, repeat), "paper")


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    """Give every xdist worker the seed that is printed."""
    node.workerinput["seed"] = node.config.option.hypothesis_seed
