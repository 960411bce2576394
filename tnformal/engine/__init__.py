"""How a contraction is carried out: plans, arithmetic and slices, on labelled arrays. Not public."""

from tnformal.engine.choices import most_probable as most_probable
from tnformal.engine.choices import sample as sample
from tnformal.engine.entrywise import add as add
from tnformal.engine.entrywise import normalize_columns as normalize_columns
from tnformal.engine.limits import require_room as require_room
from tnformal.engine.limits import zeros as zeros
from tnformal.engine.problem import Problem as Problem
from tnformal.engine.queries import contract as contract
from tnformal.engine.queries import marginals as marginals
