"""The floating-point side of planning. It proposes plans; `planning.audit` decides."""
