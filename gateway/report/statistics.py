"""The two statistics of the report."""

from collections.abc import Sequence
from math import sqrt
from statistics import NormalDist

_Z = NormalDist().inv_cdf(0.975)


def percentile(ordered: Sequence[float], share: float) -> float:
    """Interpolated between ranks, as a spreadsheet's PERCENTILE, so that anybody can check it."""
    rank = (len(ordered) - 1) * share
    below = int(rank)
    above = min(below + 1, len(ordered) - 1)
    return ordered[below] + (ordered[above] - ordered[below]) * (rank - below)


def wilson(count: int, total: int) -> tuple[float, float]:
    """The 95% score interval of a proportion, which holds for small totals and for zero."""
    centre = count + _Z**2 / 2
    spread = _Z * sqrt(count * (total - count) / total + _Z**2 / 4)
    scale = total + _Z**2
    return max(0.0, (centre - spread) / scale), min(1.0, (centre + spread) / scale)
