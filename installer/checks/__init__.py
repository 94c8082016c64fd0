"""Tries what was built, from outside the checkout."""
