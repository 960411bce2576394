"""Walking a taped forward pass from the root down, to choose states: the best ones, or at random."""

from collections.abc import Sequence

import numpy as np

from tnformal.engine import wide
from tnformal.engine.arithmetic import CHUNK, Maximum
from tnformal.engine.entries import Array
from tnformal.engine.floats import Floats
from tnformal.engine.passes import Tape
from tnformal.engine.steps import Step


def best_states(steps: Sequence[Step], tape: Tape, dims: Sequence[int], arithmetic: Maximum) -> list[int]:
    """Return a state for each label at which the product is largest."""
    states = [0] * len(dims)
    for step in reversed(steps):
        a, _, b, _ = tape.pop()
        if step.summed:
            context = 0
            for label in step.labels:
                context = context * dims[label] + states[label]
            batch, row, column = _locate(context, step)
            choice = int(arithmetic.times(a[batch, row, :], b[batch, :, column]).argmax())
            for label in reversed(step.summed):
                choice, states[label] = divmod(choice, dims[label])
    return states


def random_states(
    steps: Sequence[Step], tape: Tape, dims: Sequence[int], count: int, generator: np.random.Generator
) -> Array:
    """Draw `count` joint states in proportion to the product. Each label gets a row."""
    states = np.zeros((len(dims), count), dtype=np.min_scalar_type(max(dims, default=1)))
    for step in reversed(steps):
        a, a_note, b, b_note = tape.pop()
        if not step.summed:
            continue
        context = np.zeros(count, dtype=np.intp)
        for label in step.labels:
            context *= dims[label]
            context += states[label]
        # Draws that agree on the step's open labels share one row of weights.
        options = a.shape[2]
        possible = a.shape[0] * a.shape[1] * b.shape[2]
        contexts, rows = (
            (np.arange(possible), context) if possible <= count else np.unique(context, return_inverse=True)
        )
        uniform, choice = generator.random(count), np.zeros(count, dtype=np.intp)
        stride = max(1, CHUNK // options)
        for start in range(0, len(contexts), stride):
            batch, row, column = _locate(contexts[start : start + stride], step)
            terms, note = Floats().multiply(
                a[batch, row, :].reshape(-1, 1, 1), a_note, b[batch, :, column].reshape(-1, 1, 1), b_note
            )
            weights = (
                terms.reshape(-1, options) if note else wide.relative(terms.reshape(-1, options), axis=1)
            )
            draws = (rows >= start) & (rows < start + stride) if len(contexts) > stride else slice(None)
            choice[draws] = _inverse_transform(weights, rows[draws] - start, uniform[draws])
        for label in reversed(step.summed[1:]):
            choice, states[label] = np.divmod(choice, dims[label])
        states[step.summed[0]] = choice
    return states


def _locate(context: Array | int, step: Step) -> tuple[Array | int, Array | int, Array | int]:
    rest, column = divmod(context, step.right_shape[2])
    batch, row = divmod(rest, step.left_shape[1])
    return batch, row, column


def _inverse_transform(weights: Array, rows: Array, uniform: Array) -> Array:
    """For each draw, bisect its row for the first running sum that reaches a threshold in (0, total]."""
    options = weights.shape[1]
    running = weights.cumsum(axis=1)
    running /= np.where(running[:, -1:] > 0, running[:, -1:], 1)
    flat, threshold, first = running.ravel(), 1 - uniform, rows * options
    position: Array = first.copy()
    while options > 1:
        half = options // 2
        position += half * (flat[position + (half - 1)] < threshold)
        options -= half
    position -= first
    return position
