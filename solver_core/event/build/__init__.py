"""Turns parsed rows into the parts of an Event, one module a table."""
