"""Cuts the demands of an infeasible event down to a smallest set that still has no award."""

from collections.abc import Sequence
from contextlib import suppress
from typing import get_args

from solver_core.analysis.conflicts.members import Kind, Member, keeping
from solver_core.analysis.conflicts.subsets import Members, Subsets
from solver_core.analysis.what_if import Undecided, WhatIf
from solver_core.event.model import Event


def smallest_conflict(
    event: Event, members: Sequence[Member], what_if: WhatIf
) -> tuple[tuple[Member, ...], bool]:
    """The set, and whether there was time to show that it needs every member.

    Once it does, a quarter of the time left goes to looking for another set with fewer members.
    """
    clock = what_if

    def holds(kept: Members) -> bool:
        return clock.any_award(keeping(event, members, (members[at] for at in kept))) is not None

    subsets, narrowed = Subsets(len(members), holds), False
    with suppress(Undecided):
        subsets.reduce(
            [[at for at, one in enumerate(members) if one.kind == kind] for kind in get_args(Kind)]
        )
        clock = what_if.within(what_if.seconds_left / 4)
        with suppress(Undecided):
            subsets.minimise()
        clock = what_if
        subsets.reduce(
            [[at] for at in sorted(subsets.best)]
        )  # costs no solve unless `minimise` was cut short
        narrowed = True
    return tuple(members[at] for at in sorted(subsets.best)), narrowed
