"""What a picture shows of an object: its variables, and each tensor with its role and its label."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeAlias, cast

from tnformal.errors import InputError, LimitError
from tnformal.foundations import CompActNet, Hypergraph, Tensor, TensorNetwork
from tnformal.foundations.display import entry_text
from tnformal.foundations.hypergraph import EdgeKey
from tnformal.foundations.network import Tensors, as_network
from tnformal.foundations.variable import HelperName, names_of
from tnformal.hybrid import Fit, HybridLogicNetwork, Rules
from tnformal.logical import Formula, syntactic_network
from tnformal.logical.syntax.formula import subformulas
from tnformal.neural import DecompositionHypergraph
from tnformal.probabilistic import MarkovNetwork

MAX_NODES, MAX_LEGS = 1000, 2500
"""The most tensors and variables together, and the most axes of all tensors, that a picture takes."""

Drawable: TypeAlias = (
    Tensors
    | Hypergraph
    | MarkovNetwork
    | HybridLogicNetwork
    | CompActNet
    | DecompositionHypergraph
    | Formula
    | Rules
    | Fit
)

# By truth table. They are read from the entries, so that any network with these cores shows its connectives.
_SIGNS = {
    "0": "⊥",
    "1": "⊤",
    "10": "¬",
    "01": "=",
    "0001": "∧",
    "0110": "⊕",
    "0111": "∨",
    "1101": "→",
    "1001": "↔",
}


@dataclass(frozen=True)
class Core:
    """A tensor without its entries. `role` is a key of `scene.LOOKS`."""

    names: tuple[str, ...]
    outputs: tuple[str, ...] = ()
    role: str = "tensor"
    label: str = ""


@dataclass(frozen=True)
class Parts:
    """`arguments` are the variables that the object itself leaves open."""

    cores: dict[EdgeKey, Core]
    variables: tuple[str, ...]
    arguments: tuple[str, ...] = ()


def parts_of(network: Drawable) -> Parts:
    """Take an object apart, or refuse it if it is too large to draw."""
    match network:
        case Rules():
            formulas = [rule.formula for rule in network]
            _require_small(subformulas(formulas), formulas)
            hard = {k: 1 for k, rule in enumerate(network) if rule.hard}
            weights = [rule.weight or 0 for rule in network]
            parts = parts_of(HybridLogicNetwork(formulas, hard=hard, weights=weights))
            for key in (("activation", k) for k, rule in enumerate(network) if rule.undecided):
                parts.cores[key] = replace(parts.cores[key], role="undecided", label="?")
            return parts
        case HybridLogicNetwork():
            _require_small(subformulas(network.formulas), network.formulas)
            parts = _of_tensors(network.network)
            for k, weight in enumerate(network.weights):
                label = str(bool(network.hard[k])).lower() if k in network.hard else entry_text(weight, 3)
                parts.cores["activation", k] = replace(parts.cores["activation", k], label=label)
            return replace(parts, arguments=network.atoms)
        case Fit():
            return parts_of(network.rules)
        case Formula():
            _require_small(subformulas([network]))
            return replace(_of_tensors(syntactic_network(network)), arguments=network.atoms)
        case CompActNet():
            return replace(_of_tensors(network.network), arguments=names_of(network.statistic.arguments))
        case MarkovNetwork():
            return _of_model(network)
        case DecompositionHypergraph():
            # From the wiring alone: a neuron's table may be far too large to build.
            cores = {
                key: Core(names_of(n.inputs + n.outputs), names_of(n.outputs), "computation", _key_label(key))
                for key, n in network.neurons.items()
            }
            return _checked(Parts(cores, tuple(network.nodes), names_of(network.inputs)))
        case Hypergraph():
            cores = {key: Core(names, label=_key_label(key)) for key, names in network.edges.items()}
            return _checked(Parts(cores, network.nodes))
    if isinstance(network, str) or not isinstance(network, Tensor | Iterable):
        hint = "; `load` reads a file, and `parse` a formula" if isinstance(network, str) else ""
        raise InputError(
            f"expected tensors, a network, a formula or rules, not a {type(network).__name__}{hint}"
        )
    return _of_tensors(as_network(cast(Tensors, network)))


def is_head(name: str) -> bool:
    """Whether the variable carries the value of a formula."""
    return isinstance(name, HelperName) and name.startswith("[")


def _of_tensors(network: TensorNetwork) -> Parts:
    _require_small(network, network.variables)
    cores = {key: _core(key, tensor) for key, tensor in network.items()}
    return _checked(Parts(cores, tuple(network.variables)))


def _of_model(model: MarkovNetwork) -> Parts:
    parts = _of_tensors(model.network)
    for key, tensor in model.network.items():
        if parts.cores[key].role == "tensor" and not tensor.outputs and _only_rules_out(tensor):
            parts.cores[key] = replace(parts.cores[key], role="constraint")
    for k, vector in enumerate(model.evidence):
        parts.cores[HelperName(f"evidence {k}")] = Core(vector.names, (), "evidence", _state_label(vector))
    return _checked(parts)


def _core(key: EdgeKey, tensor: Tensor) -> Core:
    part = key[0] if isinstance(key, tuple) and len(key) == 2 else None
    role, label = "tensor", _key_label(key)
    if isinstance(key, tuple) and set(key) <= set(tensor.names):
        label = ""  # the wires say as much
    if part in ("computation", "activation", "base measure"):
        role, label = part, _key_label(key[1])
    if role == "activation":
        role = "soft" if tensor.is_positive else "hard" if _only_rules_out(tensor) else "activation"
    elif role == "tensor" and tensor.outputs and tensor.is_boolean:
        role = "computation"
    if role == "computation" and tensor.outputs == tensor.names[:1] != () and is_head(tensor.names[0]):
        label = _SIGNS.get("".join(map(str, tensor.values[-1:].ravel()[:5])), "")
    elif not label and part is None and len(tensor.names) == 1 and tensor.is_boolean:
        label = _state_label(tensor)
        role = "evidence" if label and isinstance(key, HelperName) else role
    return Core(tensor.names, tensor.outputs, role, label)


def _only_rules_out(tensor: Tensor) -> bool:
    kept = tensor.values[tensor.support().values == 1]
    return kept.size < tensor.values.size and bool((kept == kept[:1]).all())


def _key_label(key: EdgeKey) -> str:
    """Positions and the keys that a construction made up say nothing, and are left out."""
    if isinstance(key, int | HelperName):
        return ""
    return " ".join(map(str, key)) if isinstance(key, tuple) else str(key)


def _state_label(vector: Tensor) -> str:
    (possible,) = vector.values.nonzero()
    return f"= {vector.variables[0].states[possible[0]]}" if len(possible) == 1 else ""


def _checked(parts: Parts) -> Parts:
    _require_small(parts.cores, parts.variables)
    if (legs := sum(len(core.names) for core in parts.cores.values())) > MAX_LEGS:
        raise LimitError(
            f"a picture takes {MAX_LEGS:,} legs of tensors, not {legs:,}; draw a part of the network"
        )
    return parts


def _require_small(*groups: Iterable[object]) -> None:
    if sum(1 for group in groups for _ in islice(group, MAX_NODES + 1)) > MAX_NODES:
        raise LimitError(
            f"a picture takes at most {MAX_NODES:,} tensors and variables; draw a part of this network"
        )
