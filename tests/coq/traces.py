"""What the judges of Algorithms 1 to 3 share: a random schedule that can be pasted, and traces as terms."""

from hypothesis import strategies as st

SEEDS = st.integers(0, 2**32)

# Each call of `schedule()` starts the same random choices again.
SCHEDULE = """from random import Random
schedule = lambda: lambda waiting, pick=Random(seed).randrange: pick(len(waiting))
"""


def trace(messages, number, numbering):
    """The messages as proofs/coq/judge_messages.v takes them: between numbered edges, the latest first."""
    return [(number[m.sender], number[m.receiver], numbering.table(m.tensor)) for m in reversed(messages)]


def positions(keys):
    return {key: position for position, key in enumerate(keys)}
