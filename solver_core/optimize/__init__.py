"""The search for the cheapest award."""
