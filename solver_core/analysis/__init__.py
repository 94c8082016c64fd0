"""Answers "why?" and "what if?": scenarios, the price of each rule, losers, trade-offs and conflicts."""
