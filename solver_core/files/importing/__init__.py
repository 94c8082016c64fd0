"""Brings bidders' own files into an event."""
