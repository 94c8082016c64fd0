"""Array operations on entries that each belong to one segment, such as an item."""

import numpy as np

from solver_core.optimize.engines.program import Flags, Floats, Indices


def sum_by(segment: Indices, values: Floats | Flags, count: int) -> Floats:
    return np.bincount(segment, values, count).astype(float, copy=False)  # whole numbers, if it is empty


def least_by(segment: Indices, values: Floats, count: int, initial: float = np.inf) -> Floats:
    least = np.full(count, initial)
    np.minimum.at(least, segment, values)
    return least


def greatest_by(segment: Indices, values: Floats | Indices, count: int, initial: float = 0.0) -> Floats:
    return -least_by(segment, -values.astype(float), count, -initial)


def ranked(segment: Indices, key: Floats) -> tuple[Indices, Indices]:
    """The entries in order of segment and key, and the place of each within its segment."""
    order = np.lexsort((key, segment))
    in_order = segment[order]
    return order, np.arange(len(order)) - np.searchsorted(in_order, in_order)


def smallest(segment: Indices, key: Floats, each: int) -> Indices:
    """The entries with the smallest keys, so many a segment."""
    order, place = ranked(segment, key)
    return order[place < each]


def ranges(starts: Indices, ends: Indices) -> tuple[Indices, Indices]:
    """Every pair (j, k) with starts[j] <= k < ends[j]."""
    lengths = ends - starts
    owner = np.repeat(np.arange(len(starts)), lengths)
    return owner, np.arange(len(owner)) + (ends - lengths.cumsum())[owner]
