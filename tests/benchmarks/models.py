"""The models with evidence on which marginals are timed."""

from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

import tnformal as tn
from tnformal.formats import load_evidence

LOG2_TABLE_LIMIT = 29  # a table of 2^29 floats is past the memory cap on its own
_OBSERVED_LEAVES = 5


@dataclass(frozen=True)
class Case:
    name: str
    model: tn.MarkovNetwork
    evidence: dict
    is_bayesian: bool

    @property
    def positions(self):
        """The evidence, with each state as its number."""
        return {name: self.model.variables[name].states.index(state) for name, state in self.evidence.items()}

    @property
    def unobserved(self):
        return [name for name in self.model.variables if name not in self.evidence]

    def conditionals(self):
        """Yield each child, its parents, and its table with the child's axis last."""
        for tensor in self.model.network.tensors:
            *parents, child = tensor.names
            yield child, parents, tensor.values


def bnlearn_cases(settings):
    """Yield the networks in pgmpy's wheel, with the evidence of the folder's answer of the same name."""
    answers = {_stem(answer["file"]): answer for answer in settings.answers("bif")}
    for path in sorted(Path(files("pgmpy"), "utils", "example_models").glob("*.bif.gz")):
        if settings.wants(name := _stem(path)):
            if name in answers:
                model, evidence = tn.load(settings.folder / answers[name]["file"]), answers[name]["evidence"]
            else:
                model = tn.load(path)
                evidence = _sampled_leaves(model)
            yield Case(name, model, evidence, is_bayesian=True)


def uai_cases(settings):
    """Yield the folder's UAI models that have marginals, and whose min-fill tables a peer could hold."""
    for answer in settings.answers("uai"):
        if answer["log2_largest_table"] < LOG2_TABLE_LIMIT and not answer.get("z_is_zero"):
            model = tn.load(settings.folder / answer["file"])
            evidence = load_evidence(settings.folder / answer["evidence_file"], model)
            yield Case(Path(answer["file"]).name, model, evidence, is_bayesian=False)


def _stem(path):
    return Path(path).name.removesuffix(".gz").removesuffix(".bif")


def _sampled_leaves(model):
    parents = {name for tensor in model.network.tensors for name in tensor.names[:-1]}
    leaves = [name for name in model.variables if name not in parents][:_OBSERVED_LEAVES]
    sample = model.sample(1, seed=0)
    return {name: sample[name].tolist()[0] for name in leaves}
