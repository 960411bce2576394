"""Train a digit classifier on the sums of pairs, in PyTorch."""

import numpy as np
import torch
from sklearn.datasets import load_digits
from sklearn.model_selection import train_test_split

import tnformal as tn
from tnformal.neural import adder

images, digits = load_digits(return_X_y=True)
images, test_images, digits, test_digits = train_test_split(images / 16, digits, random_state=0)
images, test_images = images - images.mean(axis=0), test_images - images.mean(axis=0)
pairs = np.random.default_rng(0).choice(len(images), (2, len(images) // 2), replace=False)
pixels, sums = torch.tensor(images[pairs], dtype=torch.float32), torch.tensor(digits[pairs].sum(axis=0))

layer = tn.Layer(adder(10, 1), ["X0", "X~0", "Y0", "Y1"])
classifier = torch.nn.Linear(64, 10, bias=False)
torch.nn.init.zeros_(classifier.weight)
optimizer = torch.optim.SGD(classifier.parameters(), lr=3)

for _ in range(300):
    p, q = classifier(pixels).softmax(dim=-1)
    loss = -layer({"X0": p, "X~0": q, "Y0": sums % 10, "Y1": sums // 10}).mean()
    optimizer.zero_grad()
    loss.backward()
    optimizer.step()

guesses = classifier(torch.tensor(test_images, dtype=torch.float32)).argmax(dim=1)
accuracy = np.mean(guesses.numpy() == test_digits)
print(f"{accuracy:.1%} of the held-out digits are right")
