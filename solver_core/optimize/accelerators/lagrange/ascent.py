"""Raises a node's bound by Shor's r-algorithm, which needs far fewer steps here than plain subgradients."""

import math
from dataclasses import replace

import numpy as np

from solver_core.optimize.accelerators.lagrange.node import Node, R
from solver_core.optimize.accelerators.lagrange.relaxation import Relaxation
from solver_core.optimize.engines.program import Floats, Indices

_STEPS_BETWEEN_SHRINKING = 8
_DILATION = 2.8
_USAGE_MEMORY = 0.92


class _Metric:
    """A diagonal plus a few outer products: the space, squeezed across each ridge that the ascent has met."""

    def __init__(self, diagonal: Floats, most_ridges: int) -> None:
        self._diagonal = diagonal
        self._left, self._right = np.empty((2, most_ridges, len(diagonal)))
        self._ridges = 0

    def inward(self, vector: Floats) -> Floats:
        return self._apply(self._left, self._right, vector)

    def outward(self, vector: Floats) -> Floats:
        return self._apply(self._right, self._left, vector)

    def squeeze(self, across: Floats) -> None:
        ridge = self.inward(across)
        if length := math.sqrt(ridge @ ridge):
            ridge /= length
            self._left[self._ridges], self._right[self._ridges] = (
                (1 / _DILATION - 1) * self.outward(ridge),
                ridge,
            )
            self._ridges += 1

    def _apply(self, first: Floats, second: Floats, vector: Floats) -> Floats:
        # Not `@`: for these sizes BLAS would start threads that cost more than they save.
        weights = np.vecdot(first[: self._ridges], vector)
        return self._diagonal * vector + np.einsum("i,ij->j", weights, second[: self._ridges])


def ascend(node: Node[R], steps: int, cutoff: float, room: float) -> Node[R]:
    """Also drops the rows that cannot be part of anything cheaper than `cutoff`.

    The bound reaches `cutoff` if nothing here is cheaper. `room` guesses how far the bound can rise.
    """
    if not node.relaxation.possible:
        return replace(node, bound=math.inf)
    relaxation, usage = node.relaxation, node.usage.copy()
    position = best_at = node.multipliers
    best, values, chosen, slope = _evaluate(relaxation, position)
    metric = _Metric(np.sqrt(relaxation.pace), steps)
    stride, strides, direction = math.nan, 0, slope
    for step in range(steps + 1):
        if best >= cutoff:
            break
        if (step % _STEPS_BETWEEN_SHRINKING == 0 or step == steps) and cutoff < math.inf:
            to_choose, to_lose = relaxation.penalties(values)
            kept = to_choose < cutoff - best
            relaxation = relaxation.requiring(to_lose >= cutoff - best)
            if not kept.all():
                relaxation, values, usage = relaxation.keeping(kept), values[kept], usage[kept]
        if step == steps:
            break
        if not strides:
            squeezed = metric.inward(slope)
            if (length := math.sqrt(squeezed @ squeezed)) < 1e-9:
                usage[:] = 0
                usage[relaxation.choose(values)] = 1
                break
            direction = metric.outward(squeezed / length)
            stride = stride if step else room / length
        position = np.clip(position + stride * direction, relaxation.floor, relaxation.ceiling)
        bound, new_values, chosen, new_slope = _evaluate(relaxation, position)
        usage *= _USAGE_MEMORY
        usage[chosen] += 1 - _USAGE_MEMORY
        if bound > best:
            best, best_at, values = bound, position, new_values
        strides += 1
        stride *= 1 if strides % 2 else 1.15
        if direction @ new_slope <= 0 or strides > 12:  # over the ridge: turn
            metric.squeeze(new_slope - slope)
            stride *= 0.95 if strides == 1 else 1
            slope, strides = new_slope, 0
    return Node(relaxation, best_at, usage, max(best, node.bound))


def _evaluate(relaxation: Relaxation, multipliers: Floats) -> tuple[float, Floats, Indices, Floats]:
    constant, values, shortfall_of = relaxation.price_at(multipliers)
    chosen = relaxation.choose(values)
    slope = shortfall_of(chosen)
    slope[np.where(slope > 0, multipliers >= relaxation.ceiling, multipliers <= relaxation.floor)] = 0
    return constant + float(values[chosen].sum()), values, chosen, slope
