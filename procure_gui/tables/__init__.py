"""Edits any table of the schema. `editor.TableEditor` is the widget; the operations under it need no Qt."""
