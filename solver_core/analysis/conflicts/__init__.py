"""Why an event has no award: a smallest set of demands that cannot hold together, and what would mend it."""
