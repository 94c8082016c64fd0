"""The general search. It reads a formulation's `Structure`, and knows no term of a bid."""
