"""What is wrong with the input, as values."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, slots=True)
class Problem:
    """`row` is the row as a spreadsheet numbers it, so the first row under a header is 2."""

    severity: Literal["error", "warning"]
    table: str | None
    row: int | None
    column: str | None
    message: str

    def __str__(self) -> str:
        place = [self.table, f"row {self.row}" if self.row is not None else None, self.column]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.message}" if where else self.message


class InputError(Exception):
    """The input cannot be used. `problems` holds everything that was found, warnings included."""

    def __init__(self, problems: Iterable[Problem] | str) -> None:
        if isinstance(problems, str):
            problems = [Problem("error", None, None, None, problems)]
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems if problem.severity == "error")


class TableLog:
    """Adds the problems of one table to a shared list."""

    def __init__(self, table: str, problems: list[Problem]) -> None:
        self._table = table
        self._problems = problems

    def error(self, row: int | None, column: str | None, message: str) -> None:
        self._problems.append(Problem("error", self._table, row, column, message))

    def warning(self, row: int | None, column: str | None, message: str) -> None:
        self._problems.append(Problem("warning", self._table, row, column, message))


def has_errors(problems: Iterable[Problem]) -> bool:
    return any(problem.severity == "error" for problem in problems)
