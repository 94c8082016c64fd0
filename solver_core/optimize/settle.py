"""Solves a program until the audit agrees with the engine.

An engine's answer can fall short in two ways: quantities that were left continuous may not be whole, and
a switch that is off within tolerance may still let goods through. Both are mended here, keeping the proof.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from solver_core.optimize.engines.program import Flags, Floats, Limits, Outcome, Program
from solver_core.optimize.engines.solver import Solver
from solver_core.optimize.state import Search

_FIRST_SLICE_SECONDS = 6.0
_MOST_BRANCHES = 200
_WHOLE_ENOUGH = 1e-6
_NEARBY_STEPS = 1000


@dataclass
class Goal:
    """`judge` audits a solution and gives its true objective value, or infinity if it fails."""

    judge: Callable[[Floats], float]
    gap: float
    best: float = math.inf
    size: float | None = None  # a rough guess at the optimum
    on_bound: Callable[[float], None] = lambda bound: None

    def consider(self, values: Floats | None) -> None:
        if values is not None:
            self.best = min(self.best, self.judge(values))

    @property
    def cutoff(self) -> float:
        return self.best * (1 - self.gap / 2) if self.best > 0 else -1e-9

    def met_by(self, bound: float) -> bool:
        return max(bound, 0.0) >= self.best * (1 - self.gap)


def settle(search: Search, program: Program, steps: Floats, goal: Goal, seconds: float = math.inf) -> float:
    """Returns a bound on the objective, which is infinite if the program has no solution."""
    deadline = time.monotonic() + min(seconds, search.seconds_left)
    waiting = [(program, False, 0.0)]  # a part of the search, whether its quantities are whole, its bound
    closed = math.inf
    slice_seconds = _FIRST_SLICE_SECONDS

    def run(part: Program, whole: bool, most_seconds: float) -> Outcome:
        limits = Limits(min(most_seconds, deadline - time.monotonic()), goal.gap / 2, goal.cutoff, proof=True)
        if whole:
            outcome = solve_in_steps(search.solver, part, steps, limits, goal.size)
        else:
            outcome = search.solver.solve(part, limits, goal.size)
        goal.consider(outcome.values)
        return outcome

    for _ in range(_MOST_BRANCHES):
        if not waiting or time.monotonic() >= deadline or not search.seconds_left:
            break
        part, whole, bound = waiting.pop()
        if goal.met_by(bound):
            closed = min(closed, bound)
            continue
        # An engine shows its solution only when it ends, so it runs in growing slices of time.
        outcome = run(part, whole, slice_seconds)
        bound, values = max(bound, outcome.bound), outcome.values
        if values is not None and not whole and not goal.met_by(bound) and off_step(values, steps).any():
            run(_close_to(part, steps, values), True, 2.0)
        if goal.met_by(bound) or (outcome.finished and values is None):
            closed = min(closed, bound)
        elif not outcome.finished:
            slice_seconds *= 4
            waiting.append((part, whole, bound))
        elif values is not None and (halves := _split_on_leak(part, values)):
            waiting += [(half, whole, bound) for half in halves]
        elif not whole and steps.any():
            waiting.append((part, True, bound))
        else:
            closed = min(closed, bound)
        goal.on_bound(min([closed, *(bound for *_, bound in waiting)]))
    return min([closed, *(bound for *_, bound in waiting)])


def off_step(values: Floats, steps: Floats) -> Flags:
    """Which values are not a whole number of their steps. A step of zero allows anything."""
    counts = values / np.where(steps > 0, steps, 1.0)
    return (steps > 0) & (np.abs(counts - np.round(counts)) > _WHOLE_ENOUGH + 1e-13 * counts)


def solve_in_steps(
    solver: Solver, program: Program, steps: Floats, limits: Limits, size: float | None
) -> Outcome:
    """Solves with every quantity a whole number of its steps."""
    units = np.where(steps > 0, steps, 1.0)
    outcome = solver.solve(
        replace(program.in_units_of(units), integer=program.integer | (steps > 0)), limits, size
    )
    return outcome if outcome.values is None else outcome._replace(values=outcome.values * units)


def _close_to(program: Program, steps: Floats, values: Floats) -> Program:
    """With the switches as they are, and each quantity within a few steps of its value."""
    units = np.where(steps > 0, steps, 1.0)
    columns = np.flatnonzero((steps > 0) | (program.integer & (program.upper <= 1)))
    centre, reach = (np.round(values / units) * units)[columns], _NEARBY_STEPS * steps[columns]
    return program.with_bounds(
        columns,
        np.maximum(centre - reach, program.lower[columns]),
        np.minimum(centre + reach, program.upper[columns]),
    )


def _split_on_leak(program: Program, values: Floats) -> list[Program]:
    """The program split on the whole-number column whose rounding moves the most, if any moves enough to
    matter.
    """
    leverage = np.zeros(len(values))
    np.maximum.at(leverage, program.columns, np.abs(program.values))
    nearest = np.round(values)
    leak = np.where(
        program.integer & (program.lower < program.upper), np.abs(values - nearest) * leverage, 0.0
    )
    if not len(leak) or leak.max() < 1e-5:
        return []
    column = int(leak.argmax())
    low, at, high = program.lower[column], nearest[column], program.upper[column]
    spans = [(low, at - 1), (at + 1, high), (at, at)]
    return [program.with_bounds(column, start, end) for start, end in spans if start <= end]
