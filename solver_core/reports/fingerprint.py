"""A short code that changes whenever anything that an award depends on changes."""

import hashlib
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from decimal import Decimal
from functools import cache
from typing import Any

from solver_core.event.model import Event
from solver_core.event.wording import plain


def fingerprint(event: Event) -> str:
    """The same for a folder, a workbook and a project file, and however numbers are written in them."""
    digest = hashlib.sha256(_written(event).encode(errors="backslashreplace")).hexdigest()
    return "-".join(digest[start : start + 8] for start in range(0, 32, 8))


def _written(value: Any) -> str:
    if isinstance(value, Decimal):
        return plain(value)
    kind: Any = type(value)
    if defaults := _defaults(kind):
        # Fields at their default are left out, so that a field added later does not change old fingerprints.
        parts = ((name, getattr(value, name), default) for name, default in defaults)
        return (
            "{"
            + ",".join(f"{name}={_written(part)}" for name, part, default in parts if part != default)
            + "}"
        )
    if isinstance(value, Mapping):
        return _written(tuple(value.items()))
    if isinstance(value, tuple):
        return "[" + ",".join(sorted(map(_written, value))) + "]"  # the order of rows means nothing
    return repr(str(value))


@cache
def _defaults(kind: Any) -> list[tuple[str, object]]:
    if is_dataclass(kind):
        found = [(field.name, field.default) for field in fields(kind)]
    else:
        found = [(name, kind._field_defaults.get(name, ...)) for name in getattr(kind, "_fields", ())]
    return [(name, default) for name, default in found if name != "row"]
