"""Train a digit classifier on the sums of pairs, in JAX."""

import jax
import numpy as np
from sklearn.datasets import load_digits
from sklearn.model_selection import train_test_split

import tnformal as tn
from tnformal.neural import adder

images, digits = load_digits(return_X_y=True)
images, test_images, digits, test_digits = train_test_split(images / 16, digits, random_state=0)
images, test_images = images - images.mean(axis=0), test_images - images.mean(axis=0)
pairs = np.random.default_rng(0).choice(len(images), (2, len(images) // 2), replace=False)
pixels, sums = images[pairs], digits[pairs].sum(axis=0)

layer = tn.Layer(adder(10, 1), ["X0", "X~0", "Y0", "Y1"])


def loss(weights, pixels, sums):
    p, q = jax.nn.softmax(pixels @ weights)
    return -layer({"X0": p, "X~0": q, "Y0": sums % 10, "Y1": sums // 10}).mean()


@jax.jit
def step(weights, pixels, sums):
    return weights - 3 * jax.grad(loss)(weights, pixels, sums)


weights = jax.numpy.zeros((64, 10))
for _ in range(300):
    weights = step(weights, pixels, sums)

accuracy = np.mean((test_images @ weights).argmax(axis=1) == test_digits)
print(f"{accuracy:.1%} of the held-out digits are right")
