"""Procure without its window: events, the optimiser, the audit and the reports."""
