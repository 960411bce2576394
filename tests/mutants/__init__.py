"""Mutation testing of the paper's packages, the engine and the queries: `nox -s mutants`.

mutmut makes the changes. Its own runner passes over properties and other decorated functions, so ours swaps
the code of a loaded function in a forked process. No source file is written.
See docs/reference/verification.md.
"""
