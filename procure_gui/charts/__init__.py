"""Charts, and the read-only view of report tables."""
