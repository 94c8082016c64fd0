"""What every method of search shares: the clock, the best audited award and the bound."""

import math
import threading
import time
from collections.abc import Callable
from fractions import Fraction

from solver_core.award.allocation import Allocation
from solver_core.award.audit import audit
from solver_core.award.award import Award
from solver_core.award.result import Result, Status
from solver_core.event.model import Event
from solver_core.jobs.signals import StopSignal
from solver_core.optimize.engines.solver import Solver
from solver_core.optimize.options import Options

_FINEST_GAP = 1e-9  # what floating point can resolve
_SECONDS_BETWEEN_BOUND_REPORTS = 0.25


class Search:
    """Safe to use from several threads."""

    def __init__(
        self, event: Event, options: Options, progress: Callable[[Result], None] | None, stop: StopSignal
    ) -> None:
        self.event, self.options, self.stop = event, options, stop
        self.solver = Solver(options.solver, stop)
        self.gap = max(options.gap, _FINEST_GAP)
        self.best: Award | None = None
        self.bound = 0.0  # no cost is negative; infinite once there is proven to be no award
        self._progress = progress
        self._started = self._reported = time.monotonic()
        self._lock = threading.RLock()
        self._report()  # tells a supervisor that the clock has started

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self.options.time_limit - self.seconds)

    @property
    def cost(self) -> float:
        return math.inf if self.best is None else float(self.best.evaluated_cost)

    @property
    def proven(self) -> bool:
        return self.best is not None and self.bound >= self.cost * (1 - self.gap)

    def propose(self, allocation: Allocation) -> Award | None:
        """Audits an allocation and keeps it if it is the best yet. None if it fails the audit."""
        award = audit(self.event, allocation)
        if award.faults:
            return None
        with self._lock:
            if self.best is None or _rank(award) < _rank(self.best):
                self.best = award
                self._report()
        return award

    def raise_bound(self, bound: float) -> None:
        with self._lock:
            if bound > self.bound:
                self.bound = bound
                if (
                    math.isfinite(bound)
                    and time.monotonic() - self._reported > _SECONDS_BETWEEN_BOUND_REPORTS
                ):
                    self._report()

    def result(self, status: Status, conflict: tuple[str, ...] = ()) -> Result:
        bound = None if status == "infeasible" else min(self.bound, self.cost)
        return Result(
            status, self.best, bound, self.seconds, self.solver.name, conflict, tuple(self.solver.notices)
        )

    def _report(self) -> None:
        self._reported = time.monotonic()
        if self._progress:
            self._progress(self.result("stopped" if self.best is None else "feasible"))


def _rank(award: Award) -> tuple[Fraction, Fraction, Fraction]:
    return award.missing_fractions, Fraction(award.evaluated_cost), Fraction(award.surplus)
