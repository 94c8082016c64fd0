"""Builds a program in natural units and hands it to an engine in units where its tolerances are harmless."""

import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from solver_core.optimize.engines.program import Floats, Program
from solver_core.optimize.engines.warm_lp import WarmLp

Terms = Iterable[tuple[int, float]]  # column and coefficient
_TYPICAL = 100.0  # what the engine sees where a column has its usual size


class Linear:
    def __init__(self) -> None:
        self.cost: list[float] = []
        self._units: list[float] = []
        self._bounds: list[tuple[float, float]] = []
        self._integer: list[bool] = []
        self._rows: list[tuple[dict[int, float], float, float]] = []

    def column(self, usual: float, cost: float = 0.0, upper: float = math.inf, lower: float = 0.0) -> int:
        return self._column((usual or 1.0) / _TYPICAL, cost, lower, upper, False)

    def switch(self, cost: float = 0.0) -> int:
        return self._column(1.0, cost, 0.0, 1.0, True)

    def at_most(self, terms: Terms, limit: float = 0.0) -> int:
        return self._row(terms, -math.inf, limit)

    def at_least(self, terms: Terms, limit: float = 0.0) -> int:
        return self._row(terms, limit, math.inf)

    def equal(self, terms: Terms, value: float = 0.0) -> int:
        return self._row(terms, value, value)

    def program(self) -> Program:
        units, bounds = np.array(self._units), np.array(self._bounds)
        return Program(
            cost=np.array(self.cost) * units,
            lower=bounds[:, 0] / units,
            upper=bounds[:, 1] / units,
            integer=np.array(self._integer),
            rows=np.repeat(np.arange(len(self._rows)), [len(row[0]) for row in self._rows]),
            columns=np.array([column for row in self._rows for column in row[0]], dtype=np.intp),
            values=np.array([value for row in self._rows for value in row[0].values()]),
            row_lower=np.array([row[1] for row in self._rows]),
            row_upper=np.array([row[2] for row in self._rows]),
        )

    def natural(self, values: Floats) -> list[float]:
        return (np.maximum(values, 0.0) * self._units).tolist()

    def _column(self, unit: float, cost: float, lower: float, upper: float, integer: bool) -> int:
        self.cost.append(cost)
        self._units.append(unit)
        self._bounds.append((lower, upper))
        self._integer.append(integer)
        return len(self.cost) - 1

    def _row(self, terms: Terms, lower: float, upper: float) -> int:
        entries: dict[int, float] = defaultdict(float)
        for column, value in terms:
            entries[column] += value * self._units[column]
        sizes = [abs(value) for column, value in entries.items() if not self._integer[column]]
        scale = max(sizes, default=1.0) or 1.0
        scaled = {column: value / scale for column, value in entries.items() if value}
        self._rows.append((scaled, lower / scale, upper / scale))
        return len(self._rows) - 1


class LiveLinear(Linear):
    """An LP that is solved many times in this process, gaining and losing rows in between."""

    def __init__(self, size: float) -> None:
        """`size` is a rough guess at the objective."""
        super().__init__()
        self._scale = 1e5 / size
        self._lp: WarmLp | None = None

    def drop(self, row: int) -> None:
        self._loaded().set_row_bounds(row, -math.inf, math.inf)

    def solve(self) -> list[float] | None:
        lp = self._loaded()
        for row in self._rows[lp.row_count :]:
            lp.add_row(*row)
        if not math.isfinite(lp.minimise()):
            lp.forget_basis()
            return None
        return self.natural(lp.values())

    def _loaded(self) -> WarmLp:
        if self._lp is None:
            program = self.program()
            program.cost[:] *= self._scale
            self._lp = WarmLp(program)
        return self._lp
