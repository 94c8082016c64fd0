"""Reads and writes the base event's settings by name."""

from procure_gui.tables import frames
from procure_gui.tables.standing import is_off
from solver_core.analysis.edits import SetSetting
from solver_core.event.names import split_list
from solver_core.event.tables import Tables
from solver_core.event.values import keyword


def setting_positions(tables: Tables, name: str) -> list[int]:
    """The rows in force that give this setting, outside any scenario."""
    frame = frames.frame_of(tables, "settings")
    rows = zip(*(frames.cells_of(frame, column) for column in ("setting", "scenario", "active")), strict=True)
    return [
        position
        for position, (setting, scenario, active) in enumerate(rows)
        if keyword(setting) == name and not split_list(scenario) and not is_off(active)
    ]


def setting_text(tables: Tables, name: str) -> str:
    positions = setting_positions(tables, name)
    return frames.cells_of(tables["settings"], "value")[positions[0]] if positions else ""


def with_setting(tables: Tables, name: str, text: str) -> Tables:
    """A blank removes the setting."""
    positions = setting_positions(tables, name)
    if surplus := positions[1:] if text else positions:
        tables = {**tables, "settings": frames.without_rows(tables["settings"], surplus)}
    return (
        SetSetting(name, text).apply(tables, None) if text and text != setting_text(tables, name) else tables
    )
