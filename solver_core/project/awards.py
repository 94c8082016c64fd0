"""An award together with everything that it was made from."""

from dataclasses import dataclass, field
from datetime import datetime

from solver_core.award.result import Result
from solver_core.event.model import Event
from solver_core.event.tables import Tables


def now() -> datetime:
    return datetime.now().astimezone().replace(microsecond=0)


@dataclass(frozen=True, eq=False, repr=False)
class AwardRecord:
    """`event` is `tables`, checked. `result` may also be a search that ended with no award."""

    tables: Tables
    event: Event
    result: Result
    made_at: datetime = field(default_factory=now)

    @property
    def scenario(self) -> str | None:
        return self.event.scenario
