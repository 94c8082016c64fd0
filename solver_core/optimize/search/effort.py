"""Work as a count that is the same on every machine. The search takes its turns by it, never by the clock."""

from solver_core.optimize.engines.program import Program
from solver_core.optimize.state import Search


class OutOfTime(Exception):
    """The time limit, Stop or a proof has ended the search."""


class Effort:
    """A unit is roughly a second on the machine of docs/performance.md. The rates were fitted by eye."""

    def __init__(self, search: Search) -> None:
        self.spent = 0.0
        self._search = search

    def check(self) -> None:
        if not self._search.seconds_left:
            raise OutOfTime

    def on_arrays(self, entries: int) -> None:
        self.spent += 3e-4 + 1.2e-8 * entries

    def on_simplex(self, iterations: int, size: int) -> None:
        self.spent += 3e-4 + 6e-7 * size + iterations * (1e-5 + 1.5e-8 * size)

    def on_engine(self, program: Program, iterations: int, plain: bool = False) -> None:
        entries = len(program.values)
        self.spent += 0.015 + 2e-5 * entries + iterations * (1e-4 + 3e-8 * entries) * (1 if plain else 1.7)
