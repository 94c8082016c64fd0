"""What the relaxation's LP tells: a bound, a good choice of tiers, and a bound for each tier if taken."""

import math
from dataclasses import replace

import numpy as np

from solver_core.jobs.signals import StopSignal
from solver_core.optimize.engines.program import Floats
from solver_core.optimize.engines.warm_lp import WarmLp
from solver_core.planning.model.market import Tier
from solver_core.planning.model.relaxation import Relaxation

_OBJECTIVE_SIZE = 1e6
_WHOLE = 1e-4


class Probe:
    def __init__(self, relaxation: Relaxation, seconds: float) -> None:
        """`seconds` is for all its solves together. An LP that is not solved gives an infinite bound."""
        self._relaxation, self._seconds, program = relaxation, seconds, relaxation.program
        cost = program.cost * _OBJECTIVE_SIZE / relaxation.offset
        self._lp = WarmLp(replace(program, cost=cost), seconds)
        self.bound = self._solve()
        self.solution: Floats | None = None
        if math.isfinite(self.bound):
            self.solution = self._lp.values()

    def dive(self, stop: StopSignal) -> Floats | None:
        """Settles half-chosen tiers one by one, each the way that leaves more profit."""
        lp, solution = self._lp, self.solution
        switches, settled = np.array(list(self._relaxation.tier_switches.values()), dtype=int), []
        while solution is not None and self._has_time(stop):
            undecided = np.where(solution[switches] < 1 - _WHOLE, solution[switches], 0.0)
            if undecided.max() < _WHOLE:
                break
            settled.append(column := int(switches[undecided.argmax()]))
            tries = []
            for value in (0.0, 1.0):
                lp.set_bounds(column, value, value)
                if math.isfinite(profit := self._solve()):
                    tries.append((profit, value, lp.values()))
            if not tries:
                break
            _, value, solution = max(tries, key=lambda entry: entry[0])
            lp.set_bounds(column, value, value)
        for column in settled:
            lp.set_bounds(column, 0.0, 1.0)
        return solution

    def tier_bounds(self, stop: StopSignal) -> dict[Tier, float]:
        switches, solution = self._relaxation.tier_switches, self.solution
        bounds = dict.fromkeys(switches, self.bound)
        if solution is None:
            return bounds
        for tier in sorted(switches, key=lambda tier: -solution[switches[tier]]):
            if not self._has_time(stop):
                break
            self._lp.set_bounds(switches[tier], 1.0, 1.0)
            bounds[tier] = min(self.bound, self._solve())
            self._lp.set_bounds(switches[tier], 0.0, 1.0)
        return bounds

    def _has_time(self, stop: StopSignal) -> bool:
        return not stop.is_set() and self._lp.seconds < self._seconds

    def _solve(self) -> float:
        return self._relaxation.offset * (1 - self._lp.minimise() / _OBJECTIVE_SIZE)
