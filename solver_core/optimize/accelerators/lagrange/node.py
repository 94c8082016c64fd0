"""A part of the search."""

import math
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from solver_core.optimize.accelerators.lagrange.relaxation import Relaxation
from solver_core.optimize.engines.program import Floats, Indices

R = TypeVar("R", bound=Relaxation)


@dataclass(frozen=True)
class Node(Generic[R]):
    relaxation: R
    multipliers: Floats
    usage: Floats  # how often each row was chosen of late: an estimate of its value in the LP
    bound: float = -math.inf

    def keeping(self, rows: np.ndarray) -> "Node[R]":
        return replace(self, relaxation=self.relaxation.keeping(rows), usage=self.usage[rows])

    def requiring(self, suppliers: np.ndarray | int) -> "Node[R]":
        return replace(self, relaxation=self.relaxation.requiring(suppliers))

    def choosing(self, rows: Indices) -> "Node[R]":
        return self.keeping(self.relaxation.alongside(rows)).requiring(self.relaxation.supplier[rows])

    def split_on_row(self, row: int) -> list["Node[R]"]:
        """Two nodes that together hold all of this one: without the row, and with it."""
        return [self.keeping(np.arange(len(self.usage)) != row), self.choosing(np.array([row]))]

    def split_on_supplier(self, supplier: int) -> list["Node[R]"]:
        winning = self.requiring(supplier)
        return [self.keeping(self.relaxation.supplier != supplier), winning.choosing(np.array([], np.intp))]
