"""Example 13: the sum of two integers in base m, as a chain of full adders.

Digit k has the weight m^k. The summands have the digits `Xk` and `X~k`, the sum `Yk`; `Zk` is a carry.
The chain itself is `tnformal.neural.adder`.
"""

import itertools

import numpy as np

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.report import main
from tnformal.errors import InputError
from tnformal.neural import adder as adder
from tnformal.neural import evaluation_network, function_network

MAX_ENTRIES = 10**6
"""The largest encoding of the sum that is compared entry by entry."""


def digits_of(letter: str, number: int, base: int, digits: int) -> dict[str, int]:
    """Write `number` as a state of the variables `letter` 0, 1, ..."""
    if not isinstance(number, int) or not 0 <= number < base**digits:
        raise InputError(f"{letter} must be a non-negative integer of at most {digits} digits in base {base}")
    state = {}
    for k in range(digits):
        number, state[f"{letter}{k}"] = divmod(number, base)
    return state


def summands(first: int, second: int, base: int, digits: int) -> dict[str, int]:
    """Write two numbers as a state of the adder's inputs."""
    return digits_of("X", first, base, digits) | digits_of("X~", second, base, digits)


def add(first: int, second: int, base: int, digits: int) -> list[int]:
    """Return the digits of the sum, highest first, from contractions of the whole network."""
    network = evaluation_network(adder(base, digits), summands(first, second, base, digits))
    return [int(tn.contract(network, f"Y{k}").values.argmax()) for k in range(digits, -1, -1)]


def wrong_entries(base: int, digits: int) -> int:
    """Count the entries in which the contracted network differs from the basis encoding of the sum."""
    lengths = {"Y": digits + 1, "X": digits, "X~": digits}
    axes = [f"{letter}{k}" for letter, length in lengths.items() for k in reversed(range(length))]
    size = base**digits
    encoding = np.zeros((base * size, size, size), dtype=int)
    for first, second in itertools.product(range(size), repeat=2):
        encoding[first + second, first, second] = 1
    contracted = tn.contract(function_network(adder(base, digits)), axes)
    return int(np.count_nonzero(contracted.values.reshape(encoding.shape) != encoding))


def run(base: int = 3, digits: int = 2) -> list[Check]:
    """Check the size of the adder and its network, also for 1 and 3 digits, and do the paper's two sums."""
    graph = adder(base, digits)
    checks = [check("nodes, 4d", 4 * digits, len(graph.nodes)), check("edges, d", digits, len(graph.neurons))]
    checks.append(check("states of the top digit, m", base, graph.nodes[f"Y{digits}"].dimension))
    checks += [
        check(f"wrong entries of the sum's encoding, d = {d}", 0, wrong_entries(base, d))
        for d in sorted({1, 3, digits})
        if base ** (3 * d + 1) <= MAX_ENTRIES
    ]
    largest = base**digits - 1
    twice = list(digits_of("Y", 2 * largest, base, digits + 1).values())[::-1]
    return [
        *checks,
        check("twice the largest summand", twice, add(largest, largest, base, digits)),
        check("08 + 12 in base 10", [0, 2, 0], add(8, 12, 10, 2)),
        check("10 + 11 in base 2", [1, 0, 1], add(0b10, 0b11, 2, 2)),
    ]


if __name__ == "__main__":
    main(run)
