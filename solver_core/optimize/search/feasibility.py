"""Two quick proofs that a structure has no solution. The multipliers would take long to show either."""

import math
from dataclasses import replace

import numpy as np

from solver_core.optimize.engines.program import Limits, Program
from solver_core.optimize.engines.scaling import is_delicate, well_scaled
from solver_core.optimize.engines.warm_lp import WarmLp
from solver_core.optimize.search.covers import nearest_cover
from solver_core.optimize.search.effort import Effort
from solver_core.optimize.search.lagrangian import Relaxation
from solver_core.optimize.state import Search


def is_infeasible(relaxation: Relaxation, search: Search, nodes: int, effort: Effort) -> bool:
    """No set of winners covers every item, or even fractions cannot meet the terms and the demand."""
    parts = relaxation.parts
    winners = nearest_cover(parts, [relaxation.covers], parts.box.lower)
    limits = Limits(search.seconds_left, nodes=nodes, proof=True)
    outcome = search.solver.solve(replace(winners, cost=0 * winners.cost), limits)
    effort.on_engine(winners, outcome.iterations)
    if outcome.bound == math.inf:
        return True
    program = parts.structure.program
    rows = np.flatnonzero(
        (np.arange(len(program.row_lower)) < parts.structure.term_rows) | (program.row_lower > 0)
    )
    columns = program.lower, program.upper, np.zeros(len(program.cost), bool)
    sides = program.row_lower[rows], program.row_upper[rows]
    relaxed, _ = well_scaled(Program.from_matrix(0 * program.cost, columns, program.matrix()[rows], *sides))
    lp = WarmLp(relaxed)
    found = lp.optimum(effort.check)
    effort.on_simplex(lp.iterations, len(program.cost))
    if found is not None or not is_delicate(relaxed):
        return found is None
    return search.solver.solve(relaxed, limits).bound == math.inf  # which both engines must agree on
