"""Builds an award for one panel on the exact model, then improves it a few items at a time."""

import math
import random
from dataclasses import replace

import numpy as np

from solver_core.optimize.accelerators.tender.item_rounding import (
    best_spans,
    column_settings,
    shared_costs,
    spans_in_use,
)
from solver_core.optimize.engines.highs import WarmLp, solve_lp
from solver_core.optimize.engines.program import Flags, Floats, Limits, Program
from solver_core.optimize.formulation.formulate import Formulation
from solver_core.optimize.settle import off_step, solve_in_steps
from solver_core.optimize.state import Search

_ROUNDING_PASSES = 3
_ITEMS_ROUNDED_AT_ONCE = 10
_FIRST_ITEMS_FREED = 25
_STEP_SECONDS = 0.6
_STEP_GAP = 2e-5  # of the whole cost


class Workshop:
    def __init__(self, search: Search, formulation: Formulation, program: Program) -> None:
        self.cost = math.inf
        self.setbacks = 0  # steps in a row that gained next to nothing
        self._search, self._formulation, self._program = search, formulation, program
        numbers = {
            name: number for number, name in enumerate(dict.fromkeys([None, *formulation.column_items]), -1)
        }
        # Each column's item by number, or -1 if it concerns many.
        self._item = np.array([numbers[name] for name in formulation.column_items], np.intp)
        self._shared = np.flatnonzero(program.integer & (self._item < 0) & (program.upper == 1))
        self._names = [name for name in numbers if name is not None]
        self._items = list(range(len(numbers) - 1))
        self._values = np.zeros(len(program.cost))
        self._freed = float(_FIRST_ITEMS_FREED)
        self._random = random.Random(0)

    def build(self, worth_at_most: float = math.inf) -> bool:
        """Starts from the LP, and makes its fractional items whole. False if the LP is no good."""
        program, steps = self._program, self._formulation.steps
        lp = WarmLp(program)
        values = lp.solve(self._search.seconds_left) if len(program.values) else None
        if values is None or program.cost @ values > worth_at_most:
            return False
        self._values = values
        if program.cost @ values >= self._search.cutoff:
            return True
        if self._settle_shared_switches(lp):
            self._round_plain_items(lp.duals())
        of_items = replace(program, integer=program.integer & (self._item >= 0))
        while len(fractional := self._fractional(of_items.integer.astype(float))) > _ITEMS_ROUNDED_AT_ONCE:
            if not self._round(of_items, np.zeros(len(steps)), fractional[:_ITEMS_ROUNDED_AT_ONCE]):
                return True
        if self._round(program, steps, self._fractional(np.where(program.integer, 1.0, steps))):
            self._keep(self._values)
        return True

    def _settle_shared_switches(self, lp: WarmLp) -> bool:
        """Fixes winners, tiers, routes and the rules' switches in the LP, the likeliest first."""
        while len(
            undecided := self._shared[off_step(self._values[self._shared], np.ones(len(self._shared)))]
        ):
            column = int(undecided[self._values[undecided].argmax()])
            for setting in (1.0, 0.0):
                lp.fix(column, setting)
                if (values := lp.solve(self._search.seconds_left)) is not None:
                    break
            if values is None or not self._search.seconds_left:
                return False
            self._values = values
        return True

    def _round_plain_items(self, duals: Floats) -> None:
        """Each pass settles the switches of the fractional items, and the LP then balances the rest again."""
        shared = np.round(self._values[self._shared])
        program = self._program.with_bounds(self._shared, shared, shared)
        for _ in range(_ROUNDING_PASSES):
            fractional = self._fractional(program.integer.astype(float))
            if len(fractional) <= _ITEMS_ROUNDED_AT_ONCE / 2:
                return
            for costs in (shared_costs(program, self._item, duals), None):
                rounded = self._with_items_rounded(program, fractional, costs)
                if relaxed := solve_lp(rounded, self._search.seconds_left):
                    break
            if relaxed is None:
                return
            program, (self._values, duals) = rounded, relaxed

    def _with_items_rounded(self, program: Program, items: list[int], costs: Floats | None) -> Program:
        """To the best spans at these costs or, without costs, to those that the LP uses."""
        event, settings = self._formulation.event, dict[int, float]()
        for item in (event.items[self._names[number]] for number in items):
            offers = self._formulation.plain_offers(item.name)
            if costs is None:
                bought = spans_in_use(offers, self._values)
            else:
                bought = best_spans(offers, costs, float(item.needed), event.settings.overbuy)
            if bought:
                settings |= column_settings(offers, bought, float(item.step))
        setting = np.array(list(settings.values()))
        return program.with_bounds(np.array(list(settings), np.intp), setting, setting)

    def _fractional(self, units: Floats) -> list[int]:
        return sorted(set(self._item[off_step(self._values, units)].tolist()) - {-1})

    def improve(self) -> None:
        count = min(round(self._freed), len(self._items))
        before = self.cost
        finished, values = self._solve(
            self._program,
            self._formulation.steps,
            self._random.sample(self._items, count),
            before * (1 - 1e-7),
            _STEP_GAP,
            _STEP_SECONDS,
        )
        if values is not None:
            self._keep(values)
        self._freed = max(5.0, min(self._freed * (1.15 if finished else 0.7), len(self._items)))
        self.setbacks = 0 if self.cost < before * (1 - _STEP_GAP) else self.setbacks + 1
        if finished and count == len(self._items):
            self.setbacks += 1000  # nothing is left to gain

    def _round(self, program: Program, steps: Floats, items: list[int]) -> bool:
        for others in (3, 40, len(self._items)):  # more room, where whole amounts upset a threshold or a cap
            extra = self._random.sample(self._items, min(others, len(self._items)))
            _, values = self._solve(
                program, steps, items + extra, math.inf, 10 * _STEP_GAP, _STEP_SECONDS * (1 + others / 40)
            )
            if values is not None:
                self._values = values
                return True
        return False

    def _solve(
        self, program: Program, steps: Floats, items: list[int], cutoff: float, gap: float, seconds: float
    ) -> tuple[bool, Floats | None]:
        """With all other items held as they are. Values are given only if they are whole."""
        held = np.flatnonzero(~np.isin(self._item, [-1, *items]))
        part = program.with_bounds(held, self._values[held], self._values[held])
        steps = steps.copy()
        steps[held] = 0
        whole_cost = float(program.cost @ self._values)
        moving_cost = whole_cost - float(program.cost[held] @ self._values[held])
        # Plain branching is faster on these small parts, but cuts now and then find what it misses.
        limits = Limits(
            min(seconds, self._search.seconds_left),
            min(gap * whole_cost / max(moving_cost, 1e-9), 0.05),
            cutoff,
            plain=self.setbacks % 3 != 2,
        )
        outcome = self._search.solver.solve(part, limits, whole_cost)
        values, whole = outcome.values, part.integer & (part.lower < part.upper)
        if values is None or off_step(values, whole.astype(float)).any():
            return outcome.finished, None
        if off_step(values, steps).any():
            fixed = np.flatnonzero(whole & (self._item >= 0))
            part = part.with_bounds(fixed, np.round(values[fixed]), np.round(values[fixed]))
            values = solve_in_steps(
                self._search.solver,
                part,
                steps,
                limits._replace(seconds=min(seconds, self._search.seconds_left), plain=False),
                whole_cost,
            ).values
        if values is None or off_step(values, steps).any():
            return outcome.finished, None
        return outcome.finished, self._snapped(values, whole, steps)

    @staticmethod
    def _snapped(values: Floats, whole: Flags, steps: Floats) -> Floats:
        units = np.where(steps > 0, steps, 1.0)
        return np.where(whole | (steps > 0), np.round(values / units) * units, values)

    def _keep(self, values: Floats) -> None:
        cost = float(self._program.cost @ values)
        if cost < self.cost and (
            cost >= self._search.cost or self._search.propose(self._formulation.allocation(values))
        ):
            self._values, self.cost = values, cost
