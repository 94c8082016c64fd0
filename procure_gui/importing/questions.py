"""Asks what an event's files leave open."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from procure_gui import messages
from solver_core.event.values import quoted
from solver_core.files.cells.style import Question, ReadOptions


def ask_about(parent: QWidget, questions: Iterable[Question]) -> ReadOptions | None:
    """None if the user cancels."""
    options = ReadOptions()
    for question in questions:
        values = {f"It is {meaning}": value for value, meaning in question.answers.items()}
        answer = messages.ask(
            parent,
            f"What does {quoted(question.example)} mean in this event?",
            "Its file does not show how it writes such cells. Your answer holds for all that are like it.",
            [*values, messages.CANCEL],
        )
        if answer not in values:
            return None
        options = replace(options, **{question.option: values[answer]})
    return options
