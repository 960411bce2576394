"""Mutation testing of the five paper packages: `nox -s mutants`. See docs/reference/verification.md.

mutmut makes the changes. Its own runner passes over properties and other decorated functions, so ours swaps
the code of a loaded function in a forked process. No source file is written.
"""
