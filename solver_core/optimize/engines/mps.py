"""Writes a Program as free-format MPS. Names are indices, so no user's text reaches the solver."""

import math

import numpy as np

from solver_core.optimize.engines.program import Program


def mps_text(program: Program) -> str:
    lines = ["NAME award FREE", "ROWS", " N cost"]
    sides, ranges = [], []
    for row, (low, high) in enumerate(
        zip(program.row_lower.tolist(), program.row_upper.tolist(), strict=True)
    ):
        sense = "E" if low == high else "L" if math.isfinite(high) else "G" if math.isfinite(low) else "N"
        lines.append(f" {sense} r{row}")
        if sense != "N":
            sides.append(f" side r{row} {low if sense == 'G' else high!r}")
        if sense == "L" and math.isfinite(low):
            ranges.append(f" range r{row} {high - low!r}")
    return "\n".join(
        [
            *lines,
            "COLUMNS",
            *_columns(program),
            "RHS",
            *sides,
            "RANGES",
            *ranges,
            "BOUNDS",
            *_bounds(program),
            "ENDATA\n",
        ]
    )


def _columns(program: Program) -> list[str]:
    starts, rows, values = program.by_column()
    owners = np.repeat(np.arange(len(program.cost)), np.diff(starts))
    entries = [
        f" c{column} r{row} {value!r}"
        for column, row, value in zip(owners.tolist(), rows.tolist(), values.tolist(), strict=True)
    ]
    lines, in_integers, offsets = [], False, starts.tolist()
    for column, (cost, integer) in enumerate(
        zip(program.cost.tolist(), program.integer.tolist(), strict=True)
    ):
        if integer != in_integers:
            lines.append(f" mark 'MARKER' '{'INTORG' if integer else 'INTEND'}'")
            in_integers = integer
        lines.append(f" c{column} cost {cost!r}")
        lines += entries[offsets[column] : offsets[column + 1]]
    return [*lines, " mark 'MARKER' 'INTEND'"] if in_integers else lines


def _bounds(program: Program) -> list[str]:
    lines = []
    for column, (low, high) in enumerate(zip(program.lower.tolist(), program.upper.tolist(), strict=True)):
        if low:
            lines.append(f" LO bound c{column} {low!r}" if math.isfinite(low) else f" MI bound c{column}")
        lines.append(f" UP bound c{column} {high!r}" if math.isfinite(high) else f" PL bound c{column}")
    return lines
