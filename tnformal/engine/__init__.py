"""How a contraction is carried out: plans and arithmetic, on arrays with integer labels. Not public."""

from tnformal.engine.entrywise import add as add
from tnformal.engine.entrywise import normalize_columns as normalize_columns
from tnformal.engine.limits import require_room as require_room
from tnformal.engine.limits import zeros as zeros
from tnformal.engine.queries import contract as contract
from tnformal.engine.queries import marginals as marginals
from tnformal.engine.queries import most_probable as most_probable
from tnformal.engine.queries import sample as sample
