"""Real files against reference answers: `nox -s corpus -- DATA_FOLDER`. One test file a kind of input.

The folder holds the inputs and `answers.json`, a list with one object an input. Each has the `file`, relative
to the folder, and its `kind`. The other keys depend on the kind, and its test file describes them.
"""
