"""One core branches on winners and tiers for the bound, while the other turns the best panels into awards."""

import heapq
import math
import threading
import time
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

import numpy as np

from solver_core.event.model import Event
from solver_core.optimize.accelerators.lagrange.ascent import ascend
from solver_core.optimize.accelerators.lagrange.frontier import Frontier
from solver_core.optimize.accelerators.lagrange.node import Node
from solver_core.optimize.accelerators.tender.coarse import UNREACHABLE, Coarse
from solver_core.optimize.accelerators.tender.panel import Panel, panel_event, tiers_of
from solver_core.optimize.accelerators.tender.workshop import Workshop
from solver_core.optimize.formulation.ceilings import generous_cost, needs_budget
from solver_core.optimize.formulation.formulate import Formulation
from solver_core.optimize.settle import Goal, settle
from solver_core.optimize.state import Search

_ROOT_STEPS = 120
_NODE_STEPS = 30
_DIVE_STEPS = 15
_DIVE_REACH = 1.02  # a dive skips tiers that would force a dearer award than this, relative to its bound
_FIRST_ROOM = 0.02  # of the cost
_NODE_ROOM = 0.003
_NODES_BETWEEN_DIVES = 8
_FIRST_PANEL_SECONDS = 0.5
_SHORTLIST_LOSS = 1.005  # a shortlist whose LP lies further above the panel's bound lacks something
_WORKSHOPS_KEPT = 6
_SETBACKS_OF_A_STALL = 25
_HANDICAP_OF_A_SETBACK = 1e-4

_PanelKey = tuple[tuple[str, object], ...]


class TenderSearch:
    def __init__(self, search: Search, event: Event, coarse: Coarse) -> None:
        self._search, self._event = search, event
        start = Node(coarse, coarse.first_multipliers(), np.zeros(len(coarse.supplier)))
        self._size = float(start.multipliers[: len(coarse.demand)] @ coarse.demand)
        self._lock = threading.Lock()
        self._untried: list[tuple[float, _PanelKey, Panel]] = []
        self._seconds_for: dict[
            _PanelKey, float
        ] = {}  # every panel seen, and its next turn on the exact model
        self._workshops: list[Workshop] = []
        self._seconds_owed = 0.0  # to the workshops, for time spent on new panels
        self._stuck = False  # the lowest node cannot be raised
        self._exact: dict[tuple[str, ...], Formulation] = {}
        self._root = self._ascend(start, _ROOT_STEPS, _FIRST_ROOM)
        self._waiting = Frontier(self._root)
        self._bound = self._root.bound  # of the whole tree, also while a node is out being worked on
        search.raise_bound(min(self._bound, search.cutoff))
        self._dive(self._root)
        if search.hint:
            last_winners = np.array([name in search.hint for name in event.suppliers])
            self._dive(
                self._ascend(self._root.keeping(last_winners[self._root.relaxation.supplier]), _NODE_STEPS)
            )

    @property
    def exhausted(self) -> bool:
        return self._stuck or self._bound >= self._search.cutoff

    def branch(self, seconds: float) -> None:
        """Raises the bound. Once the lowest node is a whole panel, the exact model takes it further."""
        search, waiting, until, visited = self._search, self._waiting, time.monotonic() + seconds, 0
        search.raise_bound(min(self._bound, search.cutoff))
        while not self.exhausted and search.open and time.monotonic() < until:
            node = waiting.pop()
            if self._is_known_panel(node):
                waiting.add(self._solve_exactly(node))
            elif (node := self._ascend(node, _NODE_STEPS)).bound < search.cutoff:
                if node.relaxation.undecided.any():
                    waiting.add(*_split(node))
                    if (visited := visited + 1) % _NODES_BETWEEN_DIVES == 0:
                        self._dive(node)
                else:
                    waiting.add(self._note(node))
            self._bound = waiting.bound
            search.raise_bound(min(self._bound, search.cutoff))

    def improve(self, seconds: float, until_first_award: bool = False) -> bool:
        """Gives new panels and the best workshops equal time. False once all of them have stalled."""
        search, until = self._search, time.monotonic() + seconds
        while search.open and time.monotonic() < until and not (until_first_award and search.best):
            started = time.monotonic()
            job = self._next_job()
            if job is None:
                return False
            if isinstance(job, Workshop):
                job.improve()
                self._shelve(job, started - time.monotonic())
            else:
                self._shelve(self._open_workshop(job), time.monotonic() - started)
        return True

    def build_without_a_panel(self) -> None:
        """For rules that the coarse model knows nothing of, and that none of its panels can meet."""
        formulation = Formulation(self._event, self._budget())
        workshop = Workshop(self._search, formulation, formulation.program)
        workshop.build()
        self._shelve(workshop, 0.0)

    def _next_job(self) -> Panel | Workshop | None:
        with self._lock:
            active = [one for one in self._workshops if one.setbacks < _SETBACKS_OF_A_STALL]
            promising = self._untried and self._untried[0][0] < self._search.cutoff
            if promising and (self._seconds_owed <= 0 or not active):
                return heapq.heappop(self._untried)[-1]
            if not active:
                return None
            best = min(active, key=lambda one: one.cost * (1 + _HANDICAP_OF_A_SETBACK * one.setbacks))
            self._workshops.remove(best)
            return best

    def _shelve(self, workshop: Workshop, seconds_owed: float) -> None:
        with self._lock:
            self._seconds_owed = max(0.0, self._seconds_owed + seconds_owed)
            if workshop.cost < math.inf:
                self._workshops = sorted([*self._workshops, workshop], key=lambda one: one.cost)[
                    :_WORKSHOPS_KEPT
                ]

    def _ascend(self, node: Node[Coarse], steps: int, room: float = _NODE_ROOM) -> Node[Coarse]:
        node = node.keeping(node.relaxation.least_cost() < self._search.cutoff)
        if not len(node.usage):  # nobody wins: there is nothing to price
            return node if node.relaxation.possible else replace(node, bound=math.inf)
        node = ascend(node, steps, self._search.cutoff, room * self._size)
        return replace(node, bound=math.inf) if node.bound > UNREACHABLE / 2 else node

    def _dive(self, node: Node[Coarse]) -> None:
        """Settles the most used rows first, down to a panel. A costly step is weighed against others."""
        within_reach = node.relaxation.least_cost() < node.bound * _DIVE_REACH
        if not within_reach.all():
            node = self._ascend(node.keeping(within_reach), 2 * _NODE_STEPS)
        while node.bound < self._search.cutoff and node.relaxation.possible and self._search.seconds_left:
            if not node.relaxation.undecided.any():
                self._note(node)
                return
            tried = []
            for step in _dive_steps(node):
                tried.append(
                    self._ascend(step, _DIVE_STEPS if step.relaxation.undecided.any() else _NODE_STEPS)
                )
                if tried[-1].bound < node.bound + _NODE_ROOM * self._size:
                    break
            node = min(tried, key=lambda one: one.bound)

    def _key(self, panel: Panel) -> _PanelKey:
        return tuple(tiers_of(self._event, panel).items())

    def _is_known_panel(self, node: Node[Coarse]) -> bool:
        coarse = node.relaxation
        return coarse.possible and not coarse.undecided.any() and self._key(node) in self._seconds_for

    def _note(self, panel: Panel) -> Panel:
        key = self._key(panel)
        with self._lock:
            if key not in self._seconds_for:
                self._seconds_for[key] = _FIRST_PANEL_SECONDS
                if key:
                    heapq.heappush(self._untried, (panel.bound, key, panel))
        return panel

    def _budget(self) -> Decimal | None:
        if not needs_budget(self._event):
            return None
        return self._search.best.evaluated_cost if self._search.best else generous_cost(self._event)

    def _formulate(self, panel: Panel, shortlist: bool) -> Formulation:
        return Formulation(panel_event(self._event, panel, shortlist), self._budget())

    def _open_workshop(self, panel: Panel) -> Workshop:
        for shortlist in (True, False):
            formulation = self._formulate(panel, shortlist)
            workshop = Workshop(self._search, formulation, formulation.in_tiers(tiers_of(self._event, panel)))
            if (
                workshop.build(panel.bound * _SHORTLIST_LOSS if shortlist else math.inf)
                or not self._search.seconds_left
            ):
                break
        return workshop

    def _solve_exactly(self, panel: Panel) -> Panel:
        search, key, tiers = self._search, self._key(panel), tiers_of(self._event, panel)
        if search.best is None and needs_budget(self._event):  # no budget is known to be safe yet
            self._stuck = True
            return panel
        formulation = self._exact.get(tuple(tiers)) or self._formulate(panel, shortlist=False)
        self._exact = {**dict(list(self._exact.items())[-_WORKSHOPS_KEPT:]), tuple(tiers): formulation}

        def judge(values: np.ndarray) -> float:
            award = search.propose(formulation.allocation(values))
            return math.inf if award is None else float(award.evaluated_cost)

        seconds, started = self._seconds_for[key], time.monotonic()
        self._seconds_for[key] *= 3
        bound = settle(
            search,
            formulation.in_tiers(tiers),
            formulation.steps,
            Goal(judge, search.gap, search.cost, self._size),
            seconds,
        )
        if bound <= panel.bound and time.monotonic() - started < seconds / 2:
            self._stuck = True  # more time would not help
        return replace(panel, bound=max(panel.bound, bound))


def _dive_steps(node: Node[Coarse]) -> Iterator[Node[Coarse]]:
    """Ways to settle more of a node, the likeliest first."""
    coarse, undecided = node.relaxation, node.relaxation.undecided
    won = np.bincount(coarse.supplier, node.usage)[coarse.supplier]
    best = int(np.where(undecided, won + node.usage, -1.0).argmax())
    sure = np.flatnonzero(undecided & (node.usage > 0.9))
    if won[best] < 0.3 and not coarse.required[coarse.supplier[best]]:
        yield node.keeping(coarse.required[coarse.supplier])
    elif len(sure) > 1:
        yield node.choosing(sure)
    yield from reversed(node.split_on_row(best))


def _split(node: Node[Coarse]) -> list[Node[Coarse]]:
    coarse, usage = node.relaxation, node.usage
    won = np.bincount(coarse.supplier, usage)[coarse.supplier]
    may_lose = ~coarse.required[coarse.supplier]
    doubt = np.where(may_lose, (won + 1e-3) * (1.15 - won), 0.4 * (usage + 1e-3) * (1.05 - usage))
    row = int(np.argmax(np.where(coarse.undecided, doubt, -1.0)))
    return node.split_on_supplier(int(coarse.supplier[row])) if may_lose[row] else node.split_on_row(row)
