"""The paper's results on all small shapes: the library runs on indeterminates, or on every boolean case.

A module checks one result. Its `sweep` takes the bounds in tnformal/catalog/coverage.toml, raises
`RefutedError` at a case that fails, and yields one of its `KINDS` for each case that holds.
"""
