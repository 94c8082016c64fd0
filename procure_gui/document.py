"""The event being worked on: its tables, their history, their latest check and their awards."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from procure_gui.background import Background
from procure_gui.text import caption
from solver_core.event.build.settings import scenario_names
from solver_core.event.check import Checked, check_tables
from solver_core.event.model import Event
from solver_core.event.problems import Problem
from solver_core.event.tables import Tables
from solver_core.project.awards import AwardRecord

_ROWS_CHECKED_AT_ONCE = 1500


class Document(QObject):
    replaced = Signal()  # another event was opened; the signals below follow
    tables_changed = Signal()
    scenario_changed = Signal()
    check_changed = Signal()  # `checked` is current again
    award_changed = Signal()  # another award, or it went out of date or came back
    rule_notes_changed = Signal()
    saved_state_changed = Signal()

    def __init__(self, background: Background, parent: QObject) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.tables: Tables = {}
        self.path: Path | None = None
        self.scenario: str | None = None
        self.checked = Checked(None, ())  # the latest check, which lags behind the tables of a big event
        self.check_is_current = True
        self.awards: tuple[AwardRecord, ...] = ()  # oldest first
        self.rule_notes: Mapping[str, str] = {}
        self._background = background
        self._awaiting_check: list[Callable[[], object]] = []
        self._was_out_of_date = False

    @property
    def is_empty(self) -> bool:
        return not any(len(frame) for frame in self.tables.values())

    @property
    def current_event(self) -> Event | None:
        """None while the tables have errors or are still being checked."""
        return self.checked.event if self.check_is_current else None

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self.checked.problems

    @property
    def award(self) -> AwardRecord | None:
        """The latest result for the selected scenario."""
        return next((record for record in reversed(self.awards) if record.scenario == self.scenario), None)

    @property
    def award_is_out_of_date(self) -> bool:
        record = self.award
        return record is not None and not _same_frames(record.tables, self.tables)

    def load(self, tables: Tables, path: Path | None = None, awards: Sequence[AwardRecord] = ()) -> None:
        self.undo_stack.clear()
        self._awaiting_check.clear()
        self.tables, self.path, self.awards, self.scenario = dict(tables), path, tuple(awards), None
        self.checked, self.check_is_current = Checked(None, ()), False
        self.replaced.emit()
        self.scenario_changed.emit()
        self._show(self.tables)
        self.award_changed.emit()

    def edit(self, label: str, tables: Tables) -> None:
        """One undo step. `label` follows "Undo" in the menu, such as "paste"."""
        if not _same_frames(tables, self.tables):
            self.undo_stack.push(_Edit(caption(label), self._show, self.tables, dict(tables)))

    def select_scenario(self, scenario: str | None) -> None:
        scenario = scenario_names(self.tables).find(scenario) if scenario else None
        if scenario != self.scenario:
            self.scenario, self.check_is_current = scenario, False
            self.set_rule_notes({})
            self.scenario_changed.emit()
            self._check()
            self.award_changed.emit()

    def add_award(self, record: AwardRecord) -> None:
        self.awards = (*self.awards, record)
        self._was_out_of_date = self.award_is_out_of_date
        self.award_changed.emit()
        self.saved_state_changed.emit()

    def set_rule_notes(self, notes: Mapping[str, str]) -> None:
        """A short text by rule name. They are cleared when the tables or the scenario change."""
        if notes != self.rule_notes:
            self.rule_notes = dict(notes)
            self.rule_notes_changed.emit()

    def when_checked(self, act: Callable[[], object]) -> None:
        """Calls `act` once the check is current, which may be at once."""
        if self.check_is_current:
            act()
        else:
            self._awaiting_check.append(act)

    def _show(self, tables: Tables) -> None:
        self.tables, self.check_is_current = tables, False
        self.set_rule_notes({})
        if self.scenario and (spelling := scenario_names(tables).find(self.scenario)) != self.scenario:
            self.scenario = spelling
            self.scenario_changed.emit()
            self.award_changed.emit()
        self.tables_changed.emit()
        self.saved_state_changed.emit()
        self._check()
        self._announce_staleness()

    def _check(self) -> None:
        tables, scenario = self.tables, self.scenario
        self._background.drop(self)
        if self.is_empty:
            self._accept(Checked(None, ()))
        elif sum(len(frame) for frame in tables.values()) <= _ROWS_CHECKED_AT_ONCE:
            self._accept(check_tables(tables, scenario))
        else:
            self._background.run(lambda: check_tables(tables, scenario), self._accept, key=self)

    def _accept(self, checked: Checked) -> None:
        self.checked, self.check_is_current = checked, True
        self.check_changed.emit()
        waiting, self._awaiting_check = self._awaiting_check, []
        for act in waiting:
            self.when_checked(act)

    def _announce_staleness(self) -> None:
        if self._was_out_of_date != self.award_is_out_of_date:
            self._was_out_of_date = not self._was_out_of_date
            self.award_changed.emit()


def _same_frames(one: Tables, other: Tables) -> bool:
    return one.keys() == other.keys() and all(one[name] is other[name] for name in one)


class _Edit(QUndoCommand):
    def __init__(self, label: str, show: Callable[[Tables], None], before: Tables, after: Tables) -> None:
        super().__init__(label)
        self._show, self._before, self._after = show, before, after

    def redo(self) -> None:
        self._show(self._after)

    def undo(self) -> None:
        self._show(self._before)
