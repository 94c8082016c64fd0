"""Builds the self-contained application and its packages."""
