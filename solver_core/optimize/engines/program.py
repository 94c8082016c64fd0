"""A mixed-integer program as arrays, and what an engine answers. Programs are always minimised."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, slots=True)
class Program:
    cost: Floats
    lower: Floats
    upper: Floats
    integer: Flags
    # The matrix, one entry a position, with no (row, column) twice.
    rows: Indices
    columns: Indices
    values: Floats
    row_lower: Floats
    row_upper: Floats

    def with_bounds(self, columns: Indices | int, lower: Floats | float, upper: Floats | float) -> "Program":
        new_lower, new_upper = self.lower.copy(), self.upper.copy()
        new_lower[columns], new_upper[columns] = lower, upper
        return replace(self, lower=new_lower, upper=new_upper)

    def with_row(self, coefficients: Floats, lower: float, upper: float) -> "Program":
        used = np.flatnonzero(coefficients)
        return replace(
            self,
            rows=np.append(self.rows, np.full(len(used), len(self.row_lower))),
            columns=np.append(self.columns, used),
            values=np.append(self.values, coefficients[used]),
            row_lower=np.append(self.row_lower, lower),
            row_upper=np.append(self.row_upper, upper),
        )

    def in_units_of(self, units: Floats) -> "Program":
        """The same program with each column counted in its own unit."""
        return replace(
            self,
            cost=self.cost * units,
            lower=np.round(self.lower / units, 6),
            upper=np.round(self.upper / units, 6),
            values=self.values * units[self.columns],
        )

    def by_column(self) -> tuple[Indices, Indices, Floats]:
        """The matrix in compressed-column form: starts, rows and values."""
        order = np.argsort(self.columns, kind="stable")
        starts = np.searchsorted(self.columns[order], np.arange(len(self.cost) + 1))
        return starts, self.rows[order], self.values[order]


class Limits(NamedTuple):
    seconds: float
    gap: float = 0.0  # relative
    cutoff: float = math.inf  # only solutions below this are wanted
    plain: bool = False  # branch without cuts or heuristics: faster where the model is already tight


class Outcome(NamedTuple):
    """`values` is a claim, not a fact: after an interruption it may be fractional. Audit it."""

    finished: bool  # the search ran to its end; with no values, nothing lies below the cutoff
    values: Floats | None = None
    bound: float = -math.inf


class EngineFailure(Exception):
    """The engine could not start, died, or gave an answer that cannot be read."""
