"""The open nodes of a search tree, lowest bound first."""

import heapq
import itertools
import math
from typing import Generic

from solver_core.optimize.accelerators.lagrange.node import Node, R


class Frontier(Generic[R]):
    def __init__(self, root: Node[R]) -> None:
        self._heap: list[tuple[float, int, Node[R]]] = []
        self._order = itertools.count(0, -1)  # among equals, the latest first
        self.add(root)

    @property
    def bound(self) -> float:
        return self._heap[0][0] if self._heap else math.inf

    def add(self, *nodes: Node[R]) -> None:
        for node in nodes:
            heapq.heappush(self._heap, (node.bound, next(self._order), node))

    def pop(self) -> Node[R]:
        return heapq.heappop(self._heap)[-1]
