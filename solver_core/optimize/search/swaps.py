"""Moves that change the winners and their tiers: one binary is flipped, and a dive settles the rest."""

from collections.abc import Iterator

import numpy as np

from solver_core.optimize.engines.program import Flags, Floats
from solver_core.optimize.formulation.purchases import NONE
from solver_core.optimize.search.box import Box
from solver_core.optimize.search.decomposition import Decomposition
from solver_core.optimize.search.lagrangian import Node
from solver_core.optimize.search.segments import smallest


def only(parts: Decomposition, box: Box, suppliers: Flags) -> Box:
    """With every other supplier's linking binaries off. `suppliers` is by master column."""
    return box.fixing(box.free & parts.linking & (parts.supplier != NONE) & ~suppliers, 0.0)


def swaps(parts: Decomposition, root: Node, assignment: Floats) -> Iterator[Box]:
    """First come the moves on which the root's estimate differs most from the assignment.

    If a binary goes off, the other winners stay and anyone may come in. If one goes on, any winner may leave.
    A winner's binary that links only some items, as under a limit on a category, leaves the others' as they
    are.
    """
    movable = np.flatnonzero(root.box.free & parts.major)
    on = movable[assignment[movable] > 0.5]
    heads = on[smallest(parts.supplier[on], -parts.weight[on], 1)]  # the binary of each winner's winning
    winners = np.isin(parts.supplier, parts.supplier[on])
    disagreement = np.abs(root.estimate - assignment) + 0.05 * assignment
    disagreement -= 1e-3 * np.abs(root.reduced_costs) * parts.scale / np.maximum(parts.weight, 1e-9)
    first = movable[smallest(parts.supplier[movable], -parts.weight[movable], 1)]
    movable = movable[winners[movable] | np.isin(movable, first)]
    for column in movable[np.argsort(-disagreement[movable], kind="stable")].tolist():
        supplier = parts.supplier[column]
        if column in heads:
            yield root.box.fixing(heads, 1.0).fixing(column, 0.0)
            continue
        box = only(parts, root.box, winners | (parts.supplier == supplier))
        if winners[column]:
            apart = box.free & parts.major & (parts.items_of @ parts.items_of[[column]].toarray()[0] == 0)
            box = box.fixing(apart, assignment[apart])
        yield box.fixing(column, 1 - assignment[column])
