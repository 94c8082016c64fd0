"""Finds assignments by dives. Each that the LP over patterns does not rule out becomes a candidate."""

import math
from dataclasses import replace

import numpy as np

from solver_core.optimize.engines.program import Limits
from solver_core.optimize.search.ascent import Ascent
from solver_core.optimize.search.box import Box
from solver_core.optimize.search.candidate import Candidate
from solver_core.optimize.search.covers import Covers, nearest_cover
from solver_core.optimize.search.dive import dive
from solver_core.optimize.search.effort import Effort
from solver_core.optimize.search.lagrangian import Node, Relaxation
from solver_core.optimize.search.master import Master
from solver_core.optimize.search.mixture import mixture_of
from solver_core.optimize.search.no_goods import no_goods
from solver_core.optimize.search.params import SearchParams
from solver_core.optimize.search.swaps import only
from solver_core.optimize.state import Search


class Assignments:
    """It remembers each assignment that it has seen, and the no-goods that those taught."""

    def __init__(self, relaxation: Relaxation, search: Search, params: SearchParams, effort: Effort) -> None:
        self._relaxation, self._parts = relaxation, relaxation.parts
        self._search, self._params, self._effort = search, params, effort
        self._guide = Ascent(relaxation, effort)  # no-goods are guesses, so its bounds prove nothing
        self._rows = [relaxation.covers]
        self._bounds: dict[bytes, float] = {}
        self.found: list[Candidate] = []
        self.has_learned = False  # since the last dive from the root

    def dive_from(self, node: Node, ascent: Ascent, cutoff: float) -> bool:
        """False if it ends on no assignment."""
        if leaf := dive(ascent, node, cutoff, self._params.dive):
            self.pattern_bound(leaf, leaf.box, cutoff)
        return leaf is not None

    def dive_into(self, box: Box, start: Node, cutoff: float) -> bool:
        node = self._guide.run(start, box, cutoff, self._params.dive.first_ascent)
        return node is not None and self.dive_from(node, self._guide, cutoff)

    def dive_from_root(self, root: Node, cutoff: float) -> None:
        is_stale, self.has_learned = len(self._rows) > 1, False
        reached = (
            self.dive_into(root.box, root, cutoff) if is_stale else self.dive_from(root, self._guide, cutoff)
        )
        if not reached and cutoff == math.inf:
            self._dive_to_a_cover(root)

    def _dive_to_a_cover(self, root: Node) -> None:
        """Where few sets of winners cover every item, a dive seldom ends on one, so the engine looks."""
        parts, program = self._parts, nearest_cover(self._parts, self._rows, root.estimate)
        limits = Limits(self._search.seconds_left, gap=0.2, nodes=self._params.dive.cover_nodes, brief=True)
        outcome = self._search.solver.solve(program, limits)
        self._effort.on_engine(program, outcome.iterations)
        if outcome.values is None:
            return
        on = outcome.values > 0.5
        winners = np.isin(parts.supplier, parts.supplier[on & parts.linking])
        if not self.dive_into(only(parts, root.box, winners), root, math.inf):
            self.dive_into(root.box.fixing(parts.major, on[parts.major]), root, math.inf)

    def pattern_bound(self, node: Node, box: Box, cutoff: float) -> float:
        """Of a box within the node's. If that is an assignment below the cutoff, it becomes a candidate."""
        parts = self._parts
        key = np.packbits([box.lower[parts.integer] > 0, box.upper[parts.integer] > 0]).tobytes()
        if key not in self._bounds:
            master = Master(parts, box, self._params.master, self._effort)
            bound = master.solve(self._relaxation.row_duals(node), cutoff)
            if bound < cutoff and not (box.free & parts.linking).any():
                self._learn(no_goods(master, node.bound))
                self.found.append(Candidate(replace(node, box=box), mixture_of(master)))
            self._bounds[key] = bound
        return self._bounds[key]

    def _learn(self, rows: Covers | None) -> None:
        if rows:
            self._rows.append(rows)
            self._guide.require(rows)
            self.has_learned = True
