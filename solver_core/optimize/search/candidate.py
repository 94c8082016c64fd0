"""An assignment of the linking binaries, with its LP solution and the best solution made of that so far."""

import math
from dataclasses import dataclass, field

from solver_core.optimize.engines.program import Floats
from solver_core.optimize.search.lagrangian import Node
from solver_core.optimize.search.mixture import Mixture


@dataclass(eq=False)
class Candidate:
    """`values` is None until the mixture has been rounded. After that it is whole, but may break rows."""

    node: Node
    mixture: Mixture
    values: Floats | None = None
    merit: float = math.inf
    feasible: bool = False  # the audit has passed it
    stall_count: int = 0
    steps: int = 0  # of improvement
    exhausted: bool = False  # no neighbourhood can improve it
    sizes: dict[int, float] = field(default_factory=dict)  # in items, of each kind of neighbourhood
