"""The Procure window."""
