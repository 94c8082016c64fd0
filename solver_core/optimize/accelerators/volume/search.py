"""Branches on the Lagrangian bound. If that does not end soon, the engine races it on the core."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from solver_core.event.model import Event
from solver_core.optimize.accelerators.lagrange.ascent import ascend
from solver_core.optimize.accelerators.lagrange.frontier import Frontier
from solver_core.optimize.accelerators.lagrange.node import Node
from solver_core.optimize.accelerators.volume.market import Market
from solver_core.optimize.accelerators.volume.programs import Flow, cheapest_flow, core_program
from solver_core.optimize.accelerators.volume.translate import allocation_of
from solver_core.optimize.engines.program import Indices, Limits
from solver_core.optimize.state import Search

_ROOT_STEPS = 110
_FIRST_ROOM = 0.05  # of the cost
_NODE_STEPS = 40
_NEAR_THE_MARGIN = 0.2  # of the mean multiplier
_NODES_ALONE = 100


class VolumeSearch:
    def __init__(self, search: Search, event: Event, market: Market) -> None:
        self._search, self._event = search, event
        self._flows: dict[bytes, Flow | None] = {}
        self._root = Node(market, market.first_prices(), np.zeros(len(market.low)))
        self._room = _FIRST_ROOM * float(self._root.multipliers @ market.demand)
        self._unsettled = math.inf  # the least cost of a finished branch that the audit did not confirm

    def run(self) -> None:
        search, market = self._search, self._root.relaxation
        self._try_last_award()
        steps = _ROOT_STEPS if market.undecided.any() else 0
        self._root = self._tighten(ascend(self._root, steps, search.cutoff, self._room))
        waiting = Frontier(self._root)
        self._branch(waiting, _NODES_ALONE)
        side_by_side = (
            [partial(self._branch, waiting, math.inf)] if search.options.cores > 1 and search.best else []
        )
        search.race(self._solve_core, *side_by_side)

    def _try_last_award(self) -> None:
        if self._search.hint:
            market, names = self._root.relaxation, list(self._event.suppliers)
            totals = np.array([float(self._search.hint.get(name, 0)) for name in names])[market.supplier]
            self._try(self._root.keeping((market.low <= totals) & (totals <= market.high)))

    def _tighten(self, node: Node[Market]) -> Node[Market]:
        """Rounds the node to an award. If that is the node's optimum, its duals often prove it."""
        if node.bound >= self._search.cutoff:
            return node
        flow = self._try(node.keeping(_rounded(node)))
        if flow is None:
            return node
        duals = np.clip(flow.duals, node.relaxation.floor, node.relaxation.ceiling)
        other = ascend(replace(node, multipliers=duals, bound=-math.inf), 0, self._search.cutoff, 0)
        return other if other.bound > node.bound else node

    def _try(self, node: Node[Market]) -> Flow | None:
        chosen = node.relaxation
        key = chosen.supplier.tobytes() + chosen.low.tobytes()
        if key not in self._flows:
            enough = chosen.high.sum() >= chosen.demand[~np.isfinite(chosen.ceiling)].sum() * (1 - 1e-12)
            flow = self._flows[key] = (
                cheapest_flow(chosen, node.multipliers, self._search.seconds_left)
                if enough and len(chosen.low)
                else None
            )
            if flow and flow.cost < self._search.cost:
                self._search.propose(allocation_of(self._event, chosen, flow.quantities))
        return self._flows[key]

    def _branch(self, waiting: Frontier[Market], most_nodes: float) -> None:
        search, visited = self._search, 0
        while True:
            search.raise_bound(min(search.cutoff, self._unsettled, waiting.bound))
            if waiting.bound >= search.cutoff or not search.seconds_left or visited >= most_nodes:
                return
            visited += 1
            node = ascend(
                waiting.pop(), _NODE_STEPS, search.cutoff, min(search.cutoff - self._root.bound, self._room)
            )
            nearly_whole = (node.usage * (1 - node.usage)).max(initial=0) < 0.18
            if nearly_whole or visited % 3 == 0:
                node = self._tighten(node)
            if node.bound >= search.cutoff:
                continue
            if node.relaxation.undecided.any():
                waiting.add(*_split(node))
            else:
                flow = self._try(node)
                self._unsettled = min(self._unsettled, flow.cost if flow else node.bound)

    def _solve_core(self) -> None:
        search = self._search
        for most_excess in (_NEAR_THE_MARGIN, math.inf):
            cutoff = search.cutoff
            core = ascend(self._root, 0, cutoff, 0)
            bound = core.bound if core.bound >= cutoff else self._run_engine(core, most_excess)
            search.raise_bound(min(bound, cutoff))

    def _run_engine(self, node: Node[Market], most_excess: float) -> float:
        search = self._search
        if not search.seconds_left or not len(node.usage):
            return -math.inf
        program, switches = core_program(node.relaxation, node.multipliers, most_excess)
        limits = Limits(
            search.seconds_left, search.gap / 2, search.cutoff, plain=search.best is not None, proof=True
        )
        outcome = search.solver.solve(program, limits, node.bound)
        if outcome.values is not None:
            self._try(node.keeping(outcome.values[switches] > 0.5))
        return outcome.bound


def _rounded(node: Node[Market]) -> Indices:
    """The most used intervals that fit the demand, and more of them until they can cover it."""
    market = node.relaxation
    room = short = float(market.demand.sum())
    places = market.most - int(market.required.sum())
    taken: dict[int, int] = {}
    order = np.argsort(-node.usage - 1e-9 * market.low, kind="stable")
    for row, supplier, usage, low, high in zip(
        *(
            part[order].tolist()
            for part in (np.arange(len(order)), market.supplier, node.usage, market.low, market.high)
        ),
        strict=True,
    ):
        required = market.required[supplier]
        wanted = required or usage > 0.45 or short > 0 or len(taken) < market.fewest
        fits = low <= room or (market.overbuy and usage > 0.6)
        if supplier not in taken and wanted and fits and (required or places > 0):
            taken[supplier] = row
            room, short, places = room - low, short - high, places - (not required)
    return np.array(sorted(taken.values()), np.intp)


def _split(node: Node[Market]) -> list[Node[Market]]:
    """On the most quantity in doubt, be it a supplier's win or one interval."""
    market, usage = node.relaxation, node.usage
    size = np.where(market.low > 0, market.high, 0.0)
    by_row = np.where(market.undecided, (usage + 1e-3) * (1.2 - usage) * size, -1.0)
    won = np.bincount(market.supplier, usage)
    in_doubt = ~market.required[: len(won)] & (won < 0.85)
    by_supplier = np.where(in_doubt, np.bincount(market.supplier, usage * size) * (1.2 - won), -1.0)
    if by_supplier.max() > max(by_row.max(), 0.0):
        return node.split_on_supplier(int(by_supplier.argmax()))
    return node.split_on_row(int(by_row.argmax()))
