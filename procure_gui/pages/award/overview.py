"""An award at a glance: its figures, its three charts and its details."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from procure_gui.pages.award.count_chart import CountChart
from procure_gui.pages.award.details import Details
from procure_gui.pages.award.headline import Banner, Card
from procure_gui.pages.award.supplier_charts import CostChart, ShareChart
from solver_core.award.award import Award
from solver_core.award.result import Result
from solver_core.event.model import Event
from solver_core.event.wording import counted, listed
from solver_core.reports.headline import Figure, gaps_sentence, headline
from solver_core.reports.remarks import Remark, remarks

if TYPE_CHECKING:
    from procure_gui.workbench import Workbench

_NO_PROOF = Figure("Proof", "Out of date", "Optimise again (F5)", "warning")
_GAP, _MOST_FIGURES, _LARGE = 8, 5, 300


class Overview(QWidget):
    def __init__(self, workbench: "Workbench") -> None:
        super().__init__()
        self._workbench = workbench
        self._steps: list[Callable[[], object]] = []
        self._pace = QTimer(self, singleShot=True, interval=1)
        self._pace.timeout.connect(self._next_step)
        self._figures: list[Figure] = []
        self.cards = [Card() for _ in range(_MOST_FIGURES)]
        self.costs = CostChart(workbench.supplier_colour)
        self.shares = ShareChart(workbench.supplier_colour)
        self.counts = CountChart(workbench.supplier_colour)
        self.details = Details(workbench)
        self.gaps, self.remarks = Banner("warning_fill"), Banner("stripe")
        self.gaps.add_button("List the gaps", lambda: self.details.open("Gaps"))
        self.remarks.add_button("Show", lambda: self.details.open("Remarks"))
        figures, charts = QHBoxLayout(), QSplitter(childrenCollapsible=False, handleWidth=_GAP)
        for card in self.cards:
            figures.addWidget(card, 1)
        for chart in (self.costs, self.shares, self.counts):
            charts.addWidget(chart)
        charts.setSizes([4000, 4000, 2600])
        halves = QSplitter(Qt.Orientation.Vertical, handleWidth=_GAP)
        halves.addWidget(charts)
        halves.addWidget(self.details)
        halves.setSizes([4200, 5800])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(_GAP)
        column.addWidget(self.gaps)
        column.addLayout(figures)
        column.addWidget(halves, 1)
        column.addWidget(self.remarks)
        for chart in (self.costs, self.shares):
            chart.clicked.connect(self.details.toggle_supplier)
            self.details.lines.supplier_chosen.connect(chart.highlight)

    def show_award(self, event: Event, result: Result, award: Award) -> None:
        self._figures = headline(event, result, award)
        self.gaps.say(gaps_sentence(award))
        self.remarks.say("")
        background = self._workbench.background
        background.drop(self)
        self._steps = [
            partial(part.show_award, event, award)
            for part in (self.costs, self.shares, self.counts, self.details)
        ]
        self._steps.append(
            lambda: background.run(lambda: remarks(event, award), self._show_remarks, key=self)
        )
        # A large award is shown a part at a time, so that the window keeps answering in between.
        while self._steps and len(award.lines) + len(award.rule_checks) < _LARGE:
            self._next_step()
        self._pace.start()

    def show_figures(self, out_of_date: bool) -> None:
        """The proof, which comes last, does not hold for an event that has changed."""
        figures = [*self._figures[:-1], _NO_PROOF] if out_of_date else self._figures
        for position, card in enumerate(self.cards):
            card.setVisible(position < len(figures))
            if position < len(figures):
                card.show_figure(figures[position])

    def _next_step(self) -> None:
        if self._steps:
            self._steps.pop(0)()
            self._pace.start()

    def _show_remarks(self, found: list[Remark]) -> None:
        self.details.show_remarks(found)
        kinds = Counter(remark.kind for remark in found)
        phrases = {
            "token win": f"{counted(kinds['token win'], 'token win')} (only to meet a supplier count)",
            "tie": f"{counted(kinds['tie'], 'tie')} with a loser",
            "same price": f"{counted(kinds['same price'], 'losing bid')} at the winner's price",
        }
        self.remarks.say(f"Before you sign: {listed(phrases[kind] for kind in kinds)}." if found else "")
