"""Branch and bound on the linking binaries, lowest bound first.

Inner nodes have the Lagrangian bound. A leaf has every binary fixed that links many items. Its bound is
raised first by the LP over patterns, and then by the engine on the exact model, with ever more nodes.
"""

import heapq
import itertools
import math
from dataclasses import dataclass

import numpy as np

from solver_core.optimize.search.ascent import Ascent
from solver_core.optimize.search.box import Box
from solver_core.optimize.search.lagrangian import Node
from solver_core.optimize.search.params import TreeParams


@dataclass(frozen=True)
class Leaf:
    """A box that is left to the engine."""

    box: Box
    nodes: int


class Tree:
    """The open nodes and leaves. Together with what was closed, they cover every solution."""

    def __init__(self, ascent: Ascent, root: Node, params: TreeParams) -> None:
        self._ascent, self._parts, self._params = ascent, ascent.relaxation.parts, params
        self._open: list[tuple[float, int, Node | Leaf]] = []
        self._numbers = itertools.count()
        self._closed = math.inf
        # The pseudocosts: sums of the bound's gains and of the distances moved, down and up.
        self._gains, self._moves = np.zeros((2, 2, len(root.estimate)))
        self._most_open = params.most_bytes / (root.multipliers.nbytes + 4 * root.estimate.nbytes)
        self._add(root.bound, root)

    @property
    def bound(self) -> float:
        return min(self._closed, self._open[0][0] if self._open else math.inf)

    def lowest(self, cutoff: float) -> Node | Leaf | None:
        """It stays in the tree, and so in the bound, until `replace_lowest`."""
        return self._open[0][2] if self._open and self._open[0][0] < cutoff else None

    def _add(self, bound: float, entry: Node | Leaf) -> None:
        heapq.heappush(self._open, (bound, next(self._numbers), entry))

    def replace_lowest(self, closed_at: float, *entries: tuple[float, Node | Leaf]) -> None:
        """`closed_at` bounds whatever the entries leave out."""
        bound = heapq.heappop(self._open)[0]
        self._closed = min(self._closed, max(bound, closed_at))
        for own, entry in entries:
            self._add(max(bound, own), entry)

    def fixed_by_reduced_costs(self, node: Node, cutoff: float) -> Box | None:
        """With each binary fixed whose other value would lift the bound to the cutoff."""
        parts = self._parts
        costly = node.box.free & parts.linking & (node.bound + np.abs(node.reduced_costs) >= cutoff)
        return parts.narrowed(node.box.fixing(costly, 1.0 * (node.reduced_costs[costly] < 0)))

    def branching_column(self, node: Node, box: Box) -> int | None:
        """By the product of the gains that pseudocosts predict. None for a leaf."""
        parts, estimate = self._parts, node.estimate.clip(0, 1)
        doubt = np.minimum(estimate, 1 - estimate)
        candidates = np.flatnonzero(
            box.free & parts.linking & (parts.major | (doubt > self._params.integral))
        )
        if not len(candidates) or len(self._open) > self._most_open:
            return None
        per_weight = (self._gains.sum(axis=1) + 1e-9) / (self._moves @ parts.weight + 1e-9)
        prior, trust = per_weight[:, None] * parts.weight[candidates], self._params.prior_moves
        pseudocosts = (self._gains[:, candidates] + trust * prior) / (self._moves[:, candidates] + trust)
        distances = np.array([estimate[candidates], 1 - estimate[candidates]]) + self._params.least_move
        return int(candidates[(pseudocosts * distances).prod(axis=0).argmax()])

    def branch(self, node: Node, box: Box, column: int, cutoff: float) -> None:
        children = []
        for value in (0, 1):
            child = self._ascent.run(node, box.fixing(column, value), cutoff, self._params.ascent)
            reached = cutoff if child is None else child.bound
            if math.isfinite(reached):
                self._gains[value, column] += max(reached - node.bound, 0)
                self._moves[value, column] += abs(value - node.estimate[column]) + self._params.least_move
            if child:
                children.append((child.bound, child))
        self.replace_lowest(cutoff, *children)
