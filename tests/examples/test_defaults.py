"""Each example, with the paper's parameters, gives what the paper prints."""

from importlib import import_module

import pytest

from paper_examples.checks import agree
from tnformal import catalog

EXAMPLES = [
    pytest.param(entry, id=entry.id, marks=pytest.mark.paper(entry.id))
    for entry in catalog.entries()
    if entry.kind == "example"
]


@pytest.mark.parametrize("example", EXAMPLES)
def test_example_is_reproduced(example, request):
    checks = import_module(example.module).run()
    request.node.user_properties.append(("cases", len(checks)))
    assert checks
    assert [check for check in checks if not check.ok] == []
    for misprint in (check for check in checks if check.erratum):
        assert misprint.erratum in example.errata
        assert not agree(misprint.printed, misprint.computed)
