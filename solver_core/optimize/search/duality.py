"""What turns any multipliers into a valid bound."""

import numpy as np

from solver_core.optimize.engines.program import Floats


def dual_range(lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """The signs that the multipliers of rows with these sides may have."""
    return np.where(upper < np.inf, -np.inf, 0.0), np.where(lower > -np.inf, np.inf, 0.0)


def least_value(weights: Floats, lower: Floats, upper: Floats) -> float:
    """Of `weights @ x` between the bounds, less what rounding may have added."""
    terms = weights * np.where(weights > 0, lower, np.where(weights < 0, upper, 0.0))
    return float(terms.sum() - 1e-13 * np.abs(terms).sum())
