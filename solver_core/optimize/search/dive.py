"""From a node of the relaxation to an *assignment*: a value for each binary that links items."""

import numpy as np

from solver_core.optimize.search.ascent import Ascent
from solver_core.optimize.search.lagrangian import Node
from solver_core.optimize.search.params import DiveParams


def dive(ascent: Ascent, node: Node, cutoff: float, params: DiveParams) -> Node | None:
    """Fixes what the primal estimate is sure of and the likeliest binary, until all are fixed.

    Those that link many items go first. Where a fixing proves dear, the other value is tried too.
    None if that leads above the cutoff.
    """
    parts = ascent.relaxation.parts
    while (undecided := node.box.free & parts.linking).any():
        sure_above, hopeless_below = params.minor_thresholds
        if (undecided & parts.major).any():
            undecided &= parts.major
            sure_above, hopeless_below = params.thresholds
        estimate = node.estimate
        on, off = undecided & (estimate > sure_above), undecided & (estimate < hopeless_below)
        doubtful = undecided & ~on & ~off
        candidates = doubtful if doubtful.any() else undecided
        column = int(np.where(candidates, estimate + 1e-3 * parts.weight / parts.weight.max(), -1).argmax())
        value = float(estimate[column] > params.unlikely)
        sure = node.box.fixing(on, 1.0).fixing(off, 0.0)
        boxes = sure.fixing(column, value), node.box.fixing(column, 1 - value), node.box.fixing(column, value)
        children: list[Node] = []
        for box in boxes:
            if child := ascent.run(node, box, cutoff, params.ascent):
                children.append(child)
                if child.bound <= node.bound * (1 + params.dear) or len(children) == 2:
                    break
        if not children:
            return None
        node = min(children, key=lambda one: one.bound)
    return node
