"""Errata B1 and C2: Algorithm 3, which sends supports."""

from collections.abc import Iterator, Sequence
from itertools import permutations

import tnformal as tn
from paper_examples.errata.comparison import Comparison
from tnformal.foundations import Message
from tnformal.logical import constraint_propagation, possible_states

NO_END = "none: the run returns to an earlier state"


def printed_propagation(tensors: Sequence[tn.Tensor], *, overwrite_first: bool) -> list[Message] | None:
    """Run Algorithm 3, oldest direction first, on the entries as they are. Return None if it never ends.

    The paper compares the message with a tensor that it never assigns. `overwrite_first` reads that tensor as
    the new support, which the message already equals; without it, only the signs are left to do harm.
    """
    shared = {
        (e, f): overlap
        for e, f in permutations(range(len(tensors)), 2)
        if (overlap := [v for v in tensors[e].variables if v.name in tensors[f].names])
    }
    messages = {direction: tn.contract([], overlap) for direction, overlap in shared.items()}
    queue, seen = list(shared), set()
    while queue:
        if (state := (tuple(queue), tuple(messages.values()))) in seen:
            return None
        seen.add(state)
        sender, receiver = direction = queue.pop(0)
        heard = [message for (e, f), message in messages.items() if f == sender and e != receiver]
        support = tn.contract([tensors[sender], *heard], shared[direction]).support()
        if overwrite_first:
            messages[direction] = support
        if support != messages[direction]:
            messages[direction] = support
            queue += [(e, f) for e, f in shared if e == receiver and (e, f) not in queue]
    return [Message(*direction, message) for direction, message in messages.items()]


def signed_tensors() -> Iterator[Comparison]:
    """B1: a support in place of a vector can make entries cancel that did not."""
    chain = [tn.Tensor([1, 2], ["A"]), tn.Tensor([[1, 1], [-1, 1]], ["A", "B"]), tn.Tensor([1, 1], ["B"])]
    question = "With [1, 2] on A, [[1, 1], [-1, 1]] on A, B and [1, 1] on B, which states are left to B?"
    yield _states_left(question, chain, "B", overwrite_first=False)
    triangle = [
        tn.Tensor([[1, -1], [1, 0]], ["A", "B"]),
        tn.Tensor([[-1, 1], [0, 1]], ["B", "C"]),
        tn.Tensor([[-1, 0], [0, -1]], ["C", "A"]),
    ]
    question = (
        "With [[1, -1], [1, 0]] on A, B, [[-1, 1], [0, 1]] on B, C and [[-1, 0], [0, -1]] on C, A, "
        "what is the result for A?"
    )
    yield _states_left(question, triangle, "A", overwrite_first=False)


def overwritten_message() -> Iterator[Comparison]:
    """C2: no change is ever noticed, so no message is sent twice."""
    chain = [tn.Tensor([[1, 0], [0, 1]], ["A", "B"]), tn.Tensor([1, 1], ["B"]), tn.Tensor([0, 1], ["A"])]
    question = "With A = 1 and A = B, and the message to B sent first, which states are left to B?"
    yield _states_left(question, chain, "B", overwrite_first=True)


def _states_left(question: str, tensors: list[tn.Tensor], name: str, *, overwrite_first: bool) -> Comparison:
    messages = printed_propagation(tensors, overwrite_first=overwrite_first)
    return Comparison(
        question=question,
        reading="the tensor that is never assigned is the new support" if overwrite_first else None,
        printed=NO_END if messages is None else _allowed(messages, name),
        corrected=set(possible_states(tensors, constraint_propagation(tensors))[name]),
        right={state for (state,), entry in tn.contract(tensors, name).items() if entry},
        source="contracting the whole network",
    )


def _allowed(messages: list[Message], name: str) -> set[object]:
    about = [message.tensor for message in messages if message.tensor.names == (name,)]
    return {state for (state,), entry in tn.contract(about, name).items() if entry}
