"""What the user can decide about an import. Anything left blank is worked out from the file."""

from dataclasses import dataclass, field

from solver_core.files.cells.style import UNANSWERED, ReadOptions
from solver_core.files.layouts.layout import Role


@dataclass(frozen=True)
class SheetChoices:
    table: str = ""
    header_row: int | None = None
    roles: dict[int, Role] = field(default_factory=dict)  # by column
    wanted: bool | None = None


@dataclass(frozen=True)
class Choices:
    table: str = ""
    bidder: str = ""
    round: int | None = None
    currency: str = ""
    options: ReadOptions = UNANSWERED
    sheets: dict[str, SheetChoices] = field(default_factory=dict)
    renames: dict[tuple[str, str], str] = field(default_factory=dict)  # by "item" or "supplier", and name
    quantities: dict[str, str] = field(default_factory=dict)  # of the items that the import makes
