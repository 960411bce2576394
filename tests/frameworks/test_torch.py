import math

import numpy as np
import pytest
import torch

import tnformal as tn
from tnformal.errors import EntryError


def leaves(arrays, dtype=torch.float64):
    return [torch.tensor(array, dtype=dtype, requires_grad=True) for array in arrays]


def test_gradcheck_of_the_log_masses(sums):
    layer, floats, inputs = sums
    labels = torch.tensor([2, 1, 0, 0])
    assert torch.autograd.gradcheck(lambda *x: layer(inputs(*x, labels=labels)), leaves(floats))


def test_gradcheck_of_the_marginals(sums):
    layer, floats, inputs = sums
    assert torch.autograd.gradcheck(lambda *x: tuple(layer.marginals(inputs(*x)).values()), leaves(floats))


@pytest.mark.parametrize("dtype", [torch.float32, torch.float64])
def test_the_type_is_kept_and_the_numbers_are_numpys(sums, dtype):
    layer, floats, inputs = sums
    tensors = leaves(floats, dtype)
    (found := layer(inputs(*tensors))).sum().backward()
    log_masses, gradients = layer.gradient(inputs(*floats))
    assert {found.dtype, *(tensor.grad.dtype for tensor in tensors)} == {dtype}
    for tensor, expected in zip(
        [found, *(t.grad for t in tensors)], [log_masses, *gradients.values()], strict=False
    ):
        assert tensor.detach().numpy() == pytest.approx(expected, rel=10 * torch.finfo(dtype).eps)
    assert layer.gradient(inputs(*tensors))[1]["e0"].equal(tensors[2].grad)


def test_zeros_a_tiny_row_and_an_impossible_one_leave_no_nan():
    network = {"gate": tn.Tensor([[0, 0], [0, 1]], ["a", "b"])}
    layer = tn.Layer(network, ["a", "b", "gate"])
    p, gate = leaves([[[1, 1e-200], [0, 1], [1, 0]], network["gate"].values])
    log_masses = layer({"a": p, "b": p, "gate": gate})
    assert log_masses.tolist() == pytest.approx([-400 * math.log(10), 0, -math.inf])
    log_masses.square().sum().backward()  # the impossible row's cotangent is infinite
    assert p.grad[1:].tolist() == [[0, 0], [0, 0]]
    assert p.grad[0].tolist() == pytest.approx([0, 4e200 * log_masses[0].item()])
    assert gate.grad[1, 1].item() == pytest.approx(2 * log_masses[0].item())
    assert not gate.grad.isnan().any()


def test_the_semantic_loss_of_exactly_one_and_its_gradient_at_a_zero():
    (p,) = leaves([[[0.2, 0.0, 0.9]]])
    layer = tn.Layer("exactly_one(a, b, c)", list("abc"))
    found = layer({name: torch.stack([1 - p[:, k], p[:, k]], dim=1) for k, name in enumerate("abc")})
    expected = torch.where(torch.eye(3, dtype=bool), p, 1 - p).prod(dim=1).sum().log()
    assert torch.allclose(found, expected)
    assert torch.allclose(*(torch.autograd.grad(value.sum(), p)[0] for value in (found, expected)))


def test_bad_input_keeps_its_error():
    with pytest.raises(EntryError, match="'a' is NaN in row 1"):
        tn.Layer("a", "a")({"a": torch.tensor([[1, 1], [np.nan, 1]])})
