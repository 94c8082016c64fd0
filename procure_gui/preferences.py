"""The user's choices, which outlast the event, and the dialog that edits them."""

import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from procure_gui.folders import user_folder
from procure_gui.text import label
from solver_core.files.atomic import write_atomically


@dataclass(frozen=True)
class Preference:
    """The type of `default` picks the editor. One with no label is remembered but not shown."""

    key: str
    label: str
    default: Any
    help: str = ""
    choices: Mapping[Any, str] = field(default_factory=dict)  # value to its label
    limits: tuple[int, int] = (0, 1_000_000)
    suffix: str = ""

    def allows(self, value: Any) -> bool:
        if type(value) is not type(self.default):
            return False
        if self.choices:
            return value in self.choices
        return type(value) is not int or self.limits[0] <= value <= self.limits[1]


class Preferences(QObject):
    changed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.fields: dict[str, Preference] = {}
        self._path = user_folder() / "preferences.json"
        self._values = self._stored()

    def add(self, preference: Preference) -> None:
        self.fields[preference.key] = preference

    def __getitem__(self, key: str) -> Any:
        value = self._values.get(key)
        return value if self.fields[key].allows(value) else self.fields[key].default

    def __setitem__(self, key: str, value: Any) -> None:
        if value != self[key]:
            self._values[key] = value
            with suppress(OSError):  # the choice still holds until the window closes
                # Another window may have stored other choices meanwhile.
                write_atomically({self._path: json.dumps(self._stored() | {key: value}, indent=1).encode()})
            self.changed.emit(key)

    def _stored(self) -> dict[str, Any]:
        try:
            return dict(json.loads(self._path.read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}


class PreferencesDialog(QDialog):
    def __init__(self, preferences: Preferences, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Preferences")
        self.setMinimumWidth(560)
        self._preferences = preferences
        self._readers: dict[str, Callable[[], Any]] = {}
        form = QFormLayout(self)
        for key, preference in preferences.fields.items():
            if preference.label:
                editor, self._readers[key] = _editor(preference, preferences[key])
                editor.setObjectName(key)
                form.addRow(preference.label, editor)
                if preference.help:
                    form.addRow("", label(preference.help, "muted", wrap=True))
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form.addRow(buttons)

    def accept(self) -> None:
        for key, read in self._readers.items():
            self._preferences[key] = read()
        super().accept()


def _editor(preference: Preference, value: Any) -> tuple[QWidget, Callable[[], Any]]:
    if preference.choices:
        values, choice = list(preference.choices), QComboBox()
        choice.addItems(list(preference.choices.values()))
        choice.setCurrentIndex(values.index(value))
        return choice, lambda: values[choice.currentIndex()]
    if isinstance(value, bool):
        box = QCheckBox()
        box.setChecked(value)
        return box, box.isChecked
    if isinstance(value, int):
        number = QSpinBox(
            minimum=preference.limits[0], maximum=preference.limits[1], suffix=preference.suffix
        )
        number.setValue(value)
        return number, number.value
    line = QLineEdit(value)
    return line, line.text
