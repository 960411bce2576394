"""Value and gradient of the sum of two numbers, beside KLay and beside a loop over the rows."""

import time
import tracemalloc
from functools import partial, reduce
from operator import and_

import numpy as np

import tnformal as tn
from tests.benchmarks import report
from tests.benchmarks.settings import NoInputError, WrongAnswerError
from tests.benchmarks.timing import measure
from tnformal.neural import adder, function_network

PEERS = ["klaycircuits", "pysdd", "torch", "jax"]
DIGITS = 2, 4, 15


def run(settings):
    sizes = [digits for digits in DIGITS if settings.wants(f"{digits} digits")]
    if not sizes:
        raise NoInputError("no number of digits matches")
    header = ["library", "sums", "digits", "tnformal, ms", "KLay, ms", "KLay tuned, ms"]
    header += ["speed-up", "on tuned", "set-up of the three, s"]
    cases = [(d, fixed, library) for library in LIBRARIES for fixed in (False, True) for d in sizes]
    yield report.table(header, (_beside_klay(*case, settings.cap) for case in cases))
    header = "digits", "batch of 512, ms", "loop, ms", "speed-up"
    yield report.table(header, (_beside_the_loop(digits, 4 * settings.cap) for digits in sizes))
    header = (
        "digits",
        "1,000 rows, ms",
        "10,000 rows, ms",
        "ratio",
        "1,000 rows, MB",
        "10,000 rows, MB",
        "ratio",
    )
    yield report.table(header, (_growth(digits, settings.cap) for digits in sizes))


def _batch(digits, rows, fixed=False):
    """Return distributions of the shape (rows, 2 * digits, 10), and the digits of a sum for each row."""
    random = np.random.default_rng(digits)
    summands = random.integers(10**digits, size=(2, 1 if fixed else rows))
    totals = np.broadcast_to(summands.sum(axis=0), rows)
    labels = np.stack([totals // 10**k % 10 for k in range(digits + 1)], axis=1)
    return random.dirichlet(np.ones(10), (rows, 2 * digits)), labels


def _names(digits):
    return [f"{x}{k}" for k in range(digits) for x in ("X", "X~")], [f"Y{k}" for k in range(digits + 1)]


def _tnformal(digits, labels, fixed):
    """Return the function from distributions to log masses. One fixed sum is part of the model."""
    summands, total = _names(digits)
    model = tn.MarkovNetwork(function_network(adder(10, digits)))
    seen = dict(zip(total, labels[0].tolist() if fixed else labels.T, strict=True))
    layer = tn.Layer(model.given(seen), summands) if fixed else tn.Layer(model, summands + total)
    return lambda p: layer(dict(zip(summands, p.swapaxes(0, 1), strict=True)) | ({} if fixed else seen))


def _circuit(digits, total, tuned):
    """Compile the sum with an atom for each value of each digit. A fixed `total` needs none."""
    import klay
    from pysdd.sdd import SddManager, Vtree

    # A place's digits stand together, which keeps the diagram linear in the number of places.
    places = [[2 * k, 2 * k + 1, *([] if total else [2 * digits + k])] for k in range(digits)]
    groups = [group for place in places for group in place] + ([] if total else [3 * digits])
    order = [10 * group + value + 1 for group in groups for value in range(10)]
    manager = SddManager.from_vtree(Vtree(len(order), order, "balanced"))

    def one_hot(group):
        atoms = range(10 * group + 1, 10 * group + 11)
        return [reduce(and_, [manager.literal(a if a == hot else -a) for a in atoms]) for hot in atoms]

    def sum_digit(k):
        return (
            [manager.true() if v == total[k] else manager.false() for v in range(10)]
            if total
            else one_hot(2 * digits + k)
        )

    carries = [manager.true(), manager.false()]
    for k in range(digits):
        first, second, result = one_hot(2 * k), one_hot(2 * k + 1), sum_digit(k)
        moves = [[manager.false()] * 2 for _ in range(2)]
        for carry, a, b in np.ndindex(2, 10, 10):
            out, digit = divmod(carry + a + b, 10)
            moves[carry][out] |= first[a] & second[b] & result[digit]
        carries = [(carries[0] & moves[0][out]) | (carries[1] & moves[1][out]) for out in range(2)]
    top, circuit = sum_digit(digits), klay.Circuit()
    # Negative literals weigh 1. Removing them makes the circuit several times smaller.
    circuit.add_sdd(
        (carries[0] & top[0]) | (carries[1] & top[1]), true_lits=[-atom for atom in order if tuned]
    )
    return circuit


def _klay(library, digits, labels, fixed, tuned):
    circuit = _circuit(digits, labels[0].tolist() if fixed else None, tuned)
    hot = np.zeros((len(labels), 0)) if fixed else np.eye(10)[labels].reshape(len(labels), -1)
    # The real semiring is the fastest, and these masses stay within float64. In JAX it has no gradient.
    real = tuned and library == "PyTorch"
    if library == "PyTorch":
        import torch as module

        evaluate, hot = circuit.to_torch_module("real" if real else "log", compile=False), module.tensor(hot)
    else:
        import jax
        import jax.numpy as module

        evaluate = jax.vmap(circuit.to_jax_function("log"))

    def log_masses(p):
        if real:
            weights = module.concatenate([p.reshape(len(p), -1), hot], axis=1)
            return module.log(evaluate(weights, module.ones_like(weights))[:, 0])
        # With -inf for a label that does not hold, the gradient would be NaN.
        weights = module.concatenate([module.log(p.reshape(len(p), -1)), 1000 * (hot - 1)], axis=1)
        return evaluate(weights, module.zeros_like(weights))[:, 0]

    return log_masses


def _in_torch(function, distributions):
    import torch

    torch.set_num_threads(1)  # for both sides, the faster setting at these sizes
    p = torch.tensor(distributions, requires_grad=True)

    def step():
        log_masses = function(p)
        return log_masses.detach(), torch.autograd.grad(log_masses.sum(), p)[0]

    return step


def _in_jax(function, distributions):
    import jax

    @jax.jit
    def step(p):
        log_masses, pull_back = jax.vjp(function, p)
        return log_masses, pull_back(jax.numpy.ones(len(p)))[0]

    p = jax.numpy.asarray(distributions)
    return lambda: jax.block_until_ready(step(p))


LIBRARIES = {"PyTorch": _in_torch, "JAX, jit": _in_jax}


def _contestant(make, library, distributions):
    """The set-up, which lasts to the end of a first step, is reported with the answer."""
    if library == "PyTorch":
        import torch  # noqa: F401
    else:
        import jax

        jax.config.update("jax_enable_x64", True)
    start = time.perf_counter()
    step = LIBRARIES[library](make(), distributions)
    step()
    seconds = time.perf_counter() - start
    return lambda: (*step(), seconds)


def _beside_klay(digits, fixed, library, cap):
    distributions, labels = _batch(digits, 128, fixed)
    makers = [partial(_klay, library, digits, labels, fixed, tuned) for tuned in (False, True)]
    ours, *theirs = timings = [
        measure(
            partial(_contestant, make, library, distributions), cap, digest=lambda a: list(map(np.array, a))
        )
        for make in [partial(_tnformal, digits, labels, fixed), *makers]
    ]
    for timing in theirs:
        if not (ours.failure or timing.failure):
            _require_equal(ours.answer[:2], timing.answer[:2], f"KLay on {digits} digits")
    set_ups = " / ".join("-" if timing.failure else report.figure(timing.answer[2]) for timing in timings)
    case = library, "one for all" if fixed else "one a row", str(digits)
    return *case, *map(report.milliseconds, timings), *(report.speed_up(ours, t) for t in theirs), set_ups


def _require_equal(ours, theirs, who):
    if not all(np.allclose(a, b, rtol=1e-9, atol=0) for a, b in zip(ours, theirs, strict=True)):
        raise WrongAnswerError(f"the values or gradients of {who} differ from the layer's")


def _in_numpy(digits, rows):
    (summands, total), (distributions, labels) = _names(digits), _batch(digits, rows)
    inputs = dict(zip(summands + total, [*distributions.swapaxes(0, 1), *labels.T], strict=True))
    return partial(tn.Layer(adder(10, digits), list(inputs)).gradient, inputs)


def _loop(digits, rows):
    """Without a layer: one posterior a row on a reused plan, divided by the input."""
    (summands, total), (distributions, labels) = _names(digits), _batch(digits, rows)
    model = tn.MarkovNetwork(function_network(adder(10, digits)))
    evidence = [
        dict(zip(summands + total, [*p, *y.tolist()], strict=True))
        for p, y in zip(distributions, labels, strict=True)
    ]
    plan = model.given(evidence[0]).plan(uses=rows)

    def loop():
        found = [model.given(seen).posterior(summands, plan=plan) for seen in evidence]
        gradients = {
            n: [m[n].values / seen[n] for (_, m), seen in zip(found, evidence, strict=True)] for n in summands
        }
        return [log_mass for log_mass, _ in found], gradients

    return loop


def _beside_the_loop(digits, cap):
    def digest(answer):
        return [np.array(answer[0]), *(np.array(answer[1][name]) for name in _names(digits)[0])]

    ours, loop = (measure(partial(side, digits, 512), cap, digest=digest) for side in (_in_numpy, _loop))
    if not (ours.failure or loop.failure):
        _require_equal(ours.answer, loop.answer, "the loop")
    return str(digits), report.milliseconds(ours), report.milliseconds(loop), report.speed_up(ours, loop)


def _growth(digits, cap):
    seconds, peaks = [], []
    for rows in 1000, 10_000:
        seconds.append(measure(partial(_in_numpy, digits, rows), cap, patience=5, digest=len).seconds)
        step = _in_numpy(digits, rows)
        tracemalloc.start()
        step()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    figures = [
        *(1000 * s for s in seconds),
        seconds[1] / seconds[0],
        *(p / 1e6 for p in peaks),
        peaks[1] / peaks[0],
    ]
    return str(digits), *map(report.figure, figures)
