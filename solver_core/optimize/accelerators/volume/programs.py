"""A market as a program: a min-cost flow once the intervals are chosen, or the core for the engine."""

import math
from typing import NamedTuple

import numpy as np

from solver_core.optimize.accelerators.volume.market import Market
from solver_core.optimize.engines.highs import solve_lp
from solver_core.optimize.engines.program import Flags, Floats, Indices, Program, ProgramBuilder

_FIRST_FLOW_EXCESS = 0.15  # of the mean multiplier
_LINKED_EXCESS = 0.03  # of the mean multiplier. Linking every quantity to its switch makes CBC slower


class Flow(NamedTuple):
    cost: float
    quantities: Floats  # shaped like the market's prices; whole, as a vertex of a flow is
    duals: Floats


class _Shipments:
    """The part that both programs share: quantities that meet the demand."""

    def __init__(self, market: Market, cells: Flags) -> None:
        self.builder = builder = ProgramBuilder()
        self.row, self.item = np.nonzero(cells)
        self.quantity = builder.columns(market.price[cells], market.cap[cells])
        self.pad = builder.columns(market.pad_price, market.low * market.overbuy)
        self.demand = builder.rows(market.demand, market.demand)
        builder.enter(self.demand[self.item], self.quantity, 1)
        has_outside = np.isfinite(market.ceiling)
        builder.enter(
            self.demand[has_outside],
            builder.columns(market.ceiling[has_outside], market.demand[has_outside]),
            1,
        )

    def totals(self, lower: Floats | float, upper: Floats | float) -> Indices:
        rows = self.builder.rows(lower, upper)
        self.builder.enter(rows[self.row], self.quantity, 1)
        self.builder.enter(rows, self.pad, 1)
        return rows


def cheapest_flow(chosen: Market, multipliers: Floats, seconds: float) -> Flow | None:
    """For a market of which every interval is taken. Starts from the prices that the multipliers favour."""
    offered = chosen.cap > 0
    excess = np.where(offered, chosen.excess(multipliers), math.inf)
    margin = _FIRST_FLOW_EXCESS * np.abs(multipliers).mean()
    cells = offered & (excess < np.maximum(excess.min(axis=0), 0) + margin)
    while True:
        shipments = _Shipments(chosen, cells)
        totals = shipments.totals(chosen.low, chosen.high)
        program = shipments.builder.program()
        if (solution := solve_lp(program, seconds)) is None:
            wanted = offered & ~cells
            if not wanted.any():
                return None
            margin *= 4
            nearer = wanted & (excess < margin)
            cells = cells | (nearer if nearer.any() else wanted)
            continue
        values, duals = solution
        wanted = (
            offered
            & ~cells
            & (chosen.price - duals[shipments.demand] - duals[totals, None] < -1e-9 * chosen.price)
        )
        if not wanted.any():
            break
        cells = cells | wanted
    quantities = np.zeros(chosen.price.shape)
    quantities[shipments.row, shipments.item] = values[shipments.quantity]
    quantities[np.arange(len(quantities)), chosen.pad_item] += values[shipments.pad]
    return Flow(float(program.cost @ values + chosen.fixed.sum()), quantities, duals[shipments.demand])


def core_program(market: Market, multipliers: Floats, most_excess: float) -> tuple[Program, Indices]:
    """A relaxation that is exact for prices near the margin, and the column of each interval's switch.

    Dearer prices are pooled: such a unit costs its item's multiplier plus the least that any of its
    interval's dearer prices lies above one, which is never more than its true price.
    """
    excess = market.excess(multipliers) / max(float(np.abs(multipliers).mean()), 1e-12)
    near, dearer = (market.cap > 0) & (excess < most_excess), (market.cap > 0) & (excess >= most_excess)
    shipments = _Shipments(market, near)
    builder, zeros = shipments.builder, np.zeros(len(market.low))
    switch = builder.columns(market.fixed, 1, integer=True)
    least_above = np.where(dearer, market.price - multipliers, math.inf).min(axis=1)
    sent = builder.columns(np.where(dearer.any(axis=1), least_above, 0.0), market.high * dearer.any(axis=1))
    received = builder.columns(multipliers, market.demand)
    pool = builder.rows(0, 0)
    builder.enter(pool, sent, 1)
    builder.enter(pool, received, -1)
    builder.enter(shipments.demand, received, 1)
    for rows, limit in (
        (shipments.totals(zeros, math.inf), market.low),
        (shipments.totals(-math.inf, zeros), market.high),
    ):
        builder.enter(rows, sent, 1)
        builder.enter(rows, switch, -limit)
    builder.enter(builder.rows(market.required, 1)[market.supplier], switch, 1)
    builder.enter(builder.rows(market.fewest, market.most), switch, 1)
    linked = excess[near] < _LINKED_EXCESS
    links = builder.rows(-math.inf, np.zeros(linked.sum()))
    builder.enter(links, shipments.quantity[linked], 1)
    builder.enter(links, switch[shipments.row[linked]], -market.cap[near][linked])
    return builder.program(), switch
