"""Example 14: adding by message passing, and the averages of the sum's digits."""

import itertools
import random
from fractions import Fraction

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.ex13_integer_sum import adder, digits_of, summands
from paper_examples.report import main
from tnformal.errors import InputError
from tnformal.neural import directed_propagation, evaluate, evaluation_network, function_network
from tnformal.probabilistic import is_tree, local_marginals


def sum_network(first: int = 958, second: int = 67, base: int = 10, digits: int = 3) -> tn.TensorNetwork:
    """Return the adder's network with a one-hot encoding on each digit of the summands."""
    graph = adder(base, digits)
    for name, number in ("first", first), ("second", second):
        if isinstance(number, int) and number >= base**digits:
            raise InputError(f"`{name}` must have at most {digits} digits in base {base}, unlike {number}")
    return evaluation_network(graph, summands(first, second, base, digits))


def digit_averages(base: int, digits: int) -> list[Fraction]:
    """Average each digit of the sum by Algorithm 1, for independent input digits x of weight x + 1."""
    graph = adder(base, digits)
    weights = {node.name: tn.Tensor(range(1, base + 1), node) for node in graph.inputs}
    marginals = local_marginals({**weights, **function_network(graph)})
    averages = []
    for k in range(digits + 1):
        digit = tn.normalize(marginals[f"e{min(k, digits - 1)}"], f"Y{k}")
        averages.append(tn.contract([digit, tn.Tensor(range(base), f"Y{k}")]).item())
    return averages


def run(
    first: int = 958,
    second: int = 67,
    base: int = 10,
    digits: int = 3,
    long_digits: int = 1000,
    seed: int = 0,
) -> list[Check]:
    """Add `first` and `second`, then two random numbers of `long_digits` digits."""
    if not isinstance(long_digits, int) or long_digits < 1:
        raise InputError(f"`long_digits` must be an integer of at least 1, not {long_digits!r}")
    network = sum_network(first, second, base, digits)
    messages = list(directed_propagation(network))
    heard = {message.tensor.names[0]: message.tensor.values.tolist() for message in messages}
    carries = [(first % base**k + second % base**k) // base**k for k in range(1, digits)]
    digits_of_sum = evaluate(adder(base, digits), summands(first, second, base, digits))
    return [
        check("messages: three a digit, two at the first", 3 * digits - 1, len(messages)),
        check("carries, one-hot", [[1 - z, z] for z in carries], [heard[f"Z{k}"] for k in range(digits - 1)]),
        check("digits of the sum", digits_of("Y", first + second, base, digits + 1), digits_of_sum),
        check("the hypergraph is a tree", True, is_tree(network.hypergraph)),
        check(
            "digit averages",
            [float(average) for average in _averages_by_hand(base, digits)],
            [float(average) for average in digit_averages(base, digits)],
        ),
        check(f"wrong digits in a sum of length {long_digits}", 0, _wrong_digits(base, long_digits, seed)),
    ]


def _averages_by_hand(base: int, digits: int) -> list[Fraction]:
    chances = [Fraction(2 * (x + 1), base * (base + 1)) for x in range(base)]
    averages, carry = [], Fraction(0)
    for _ in range(digits):
        outcomes = [
            (x + y + z, p * q * r)
            for (x, p), (y, q), (z, r) in itertools.product(
                *map(enumerate, (chances, chances, [1 - carry, carry]))
            )
        ]
        averages.append(sum((total % base * p for total, p in outcomes), Fraction(0)))
        carry = sum((total // base * p for total, p in outcomes), Fraction(0))
    return [*averages, carry]


def _wrong_digits(base: int, digits: int, seed: int) -> int:
    graph, generator = adder(base, digits), random.Random(seed)
    first, second = (generator.randrange(base ** (digits - 1), base**digits) for _ in range(2))
    computed = evaluate(graph, summands(first, second, base, digits))
    return len(digits_of("Y", first + second, base, digits + 1).items() - computed.items())


if __name__ == "__main__":
    main(run)
