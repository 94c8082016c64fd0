"""What has been worked out about the open event. It outlives the views, which are built on first use."""

from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal

from procure_gui.jobs import Job
from procure_gui.preferences import Preference
from solver_core.event.build.settings import scenario_names
from solver_core.event.tables import Tables
from solver_core.event.wording import counted
from solver_core.jobs.supervisor import ChildProcess, Remote
from solver_core.project.awards import AwardRecord

if TYPE_CHECKING:
    from collections.abc import Callable

    from procure_gui.workbench import Workbench
    from solver_core.analysis.by_hand import Bid
    from solver_core.analysis.compare import Outcome
    from solver_core.analysis.explain import Explanation
    from solver_core.event.model import Event
    from solver_core.jobs.signals import StopSignal
    from solver_core.reports.award_frames import Frames

CLUSTER = Preference(
    "cluster",
    "Cluster address",
    "",
    "Leave this blank to keep everything on this computer. With the address of a Dask cluster, such as "
    "tcp://host:8786, scenarios and explanations are solved there, and your bids are sent to it.",
)


class Studies(QObject):
    def __init__(self, workbench: "Workbench") -> None:
        super().__init__(workbench)
        self.comparer, self.explainer = Comparer(workbench), Explainer(workbench)
        self.hand_made = HandMade(workbench)

    @staticmethod
    def of(workbench: "Workbench") -> "Studies":
        studies = workbench.findChild(Studies)
        assert studies
        return studies


class Comparer(QObject):
    """Each result becomes one of the document's awards, so it is shown and saved like any other."""

    changed = Signal()

    def __init__(self, workbench: "Workbench") -> None:
        super().__init__(workbench)
        self._workbench, self._document = workbench, workbench.document
        self._job: Job | None = None
        self.solving: set[str | None] = set()
        self.pair: tuple[str | None, str | None] | None = None  # whose difference is shown

    @property
    def running(self) -> bool:
        return self._job is not None and self._job is self._workbench.jobs.current

    def scenarios(self) -> list[str | None]:
        return [None, *scenario_names(self._document.tables)]

    def records(self) -> dict[str | None, AwardRecord]:
        """The latest result of each scenario, if it was made from the tables as they are now."""
        latest = {
            record.scenario: record
            for record in self._document.awards
            if _is_current(record, self._document.tables)
        }
        return {name: latest[name] for name in self.scenarios() if name in latest}

    def outcomes(self) -> "dict[str | None, Outcome]":
        from solver_core.analysis.compare import Outcome

        return {
            name: Outcome(name, one.event.settings.currency, one.result)
            for name, one in self.records().items()
        }

    def frames(self) -> "Frames":
        if len(self.records()) < 2:
            return {}
        from solver_core.analysis.comparison_frames import comparison_frames, difference_frames

        outcomes = self.outcomes()
        frames = comparison_frames(list(outcomes.values()))
        if self.pair and all(name in outcomes for name in self.pair):
            frames |= difference_frames(outcomes[self.pair[0]], outcomes[self.pair[1]])
        return frames

    def start(self) -> None:
        self._workbench.with_event(lambda _: self._solve())

    def _solve(self) -> None:
        workbench, tables = self._workbench, self._document.tables
        proven = {name for name, record in self.records().items() if record.result.status == "optimal"}
        wanted = [name for name in self.scenarios() if name not in proven]
        if not wanted:
            workbench.say("Every scenario is solved and up to date.")
            return
        options, cluster = workbench.options(), workbench.preferences[CLUSTER.key]
        starts = {
            one.scenario: one.result.award.allocation for one in self._document.awards if one.result.award
        }

        def supervise(child: ChildProcess, report: "Callable[[Any], None]", stop: "StopSignal") -> None:
            from solver_core.analysis.compare import compare_scenarios, scenario_events

            events: dict[str | None, Event] = {one.scenario: one for one in scenario_events(tables)}
            child.run(
                compare_scenarios,
                ([events[name] for name in wanted], options, cluster, starts),
                {},
                lambda outcome: report(AwardRecord(tables, events[outcome.scenario], outcome.result)),
                stop,
            )

        def take(record: AwardRecord) -> str:
            self.solving.discard(record.scenario)
            if record.result.status != "stopped":
                self._document.add_award(record)
            if record.result.notices:
                workbench.say(" ".join(record.result.notices))
            self.changed.emit()
            return f"Solved {len(wanted) - len(self.solving)} of {counted(len(wanted), 'scenario')}"

        job = Job(title="Solving the scenarios", on_done=lambda _: None, on_progress=take, on_ended=self._end)
        workbench.jobs.supervise(job, supervise)
        self._job, self.solving = job, set(wanted)
        self.changed.emit()

    def _end(self) -> None:
        self.solving = set()
        self.changed.emit()


def _is_current(record: AwardRecord, tables: Tables) -> bool:
    return record.tables.keys() == tables.keys() and all(
        record.tables[name] is tables[name] for name in tables
    )


class Explainer(QObject):
    changed = Signal()

    def __init__(self, workbench: "Workbench") -> None:
        super().__init__(workbench)
        self._workbench, self._document = workbench, workbench.document
        self._job: Job | None = None
        self._found: dict[str | None, tuple[AwardRecord, Explanation | None]] = {}  # by scenario
        self._document.replaced.connect(self._forget)
        self._document.award_changed.connect(self._note_rules)
        self._document.check_changed.connect(self._note_rules)

    @property
    def running(self) -> bool:
        return self._job is not None and self._job is self._workbench.jobs.current

    @property
    def tried(self) -> bool:
        record, _ = self._found.get(self._document.scenario, (None, None))
        return record is not None and record is self._document.award

    @property
    def explanation(self) -> "Explanation | None":
        """That of the award being shown."""
        return self._found[self._document.scenario][1] if self.tried else None

    def frames(self) -> "Frames":
        if self.explanation is None:
            return {}
        from solver_core.analysis.explanation_frames import explanation_frames

        return explanation_frames(self.explanation)

    def start(self) -> None:
        workbench, record = self._workbench, self._document.award
        if record is None or record.result.award is None:
            return

        def take(found: "Explanation") -> str:
            self._found[record.scenario] = record, found
            self._note_rules()
            self.changed.emit()
            return f"{counted(found.waiting, 'question')} left"

        def end() -> None:
            _, found = self._found.get(record.scenario, (None, None))
            if found and found.waiting:
                take(replace(found, waiting=0))
            self.changed.emit()

        job = Job(title="Explaining the award", on_done=take, on_progress=take, on_ended=end)
        arguments = record.event, record.result, workbench.options(), workbench.preferences[CLUSTER.key]
        workbench.jobs.start(job, Remote("solver_core.analysis.explain", "explain"), arguments)
        self._job, self._found[record.scenario] = job, (record, None)
        self.changed.emit()

    def _note_rules(self) -> None:
        found, record = self.explanation, self._document.award
        if found is None or record is None or self._document.award_is_out_of_date:
            self._document.set_rule_notes({})
            return
        notes = {}
        for name, variant in found.without_rule.items():
            cost = found.rule_cost(name)
            if variant and cost != (None, None):
                notes[name] = "Costs " + (
                    "nothing" if cost.exact == 0 else cost.text(record.event.settings.currency)
                )
        self._document.set_rule_notes(notes)

    def _forget(self) -> None:
        self._found.clear()


class HandMade(QObject):
    """The quantities that the user typed over an award's own. They carry over to the next award."""

    def __init__(self, workbench: "Workbench") -> None:
        super().__init__(workbench)
        self._document = workbench.document
        self.quantities: dict[Bid, Decimal] | None = None  # all of them, once any was typed
        self._document.replaced.connect(self.forget)

    def forget(self) -> None:
        self.quantities = None

    def frames(self) -> "Frames":
        record = self._document.award
        if self.quantities is None or record is None or record.result.award is None:
            return {}
        from solver_core.analysis.by_hand import price_by_hand
        from solver_core.analysis.comparison_frames import hand_made_frames

        return hand_made_frames(
            record.result.award, price_by_hand(record.event, self.quantities, record.result.award)
        )
