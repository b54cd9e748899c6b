"""The statistics of the report."""

from collections.abc import Iterable, Mapping, Sequence
from math import sqrt
from statistics import NormalDist

_Z = NormalDist().inv_cdf(0.975)


def percentile(ordered: Sequence[float], share: float) -> float:
    """Interpolated between ranks, as a spreadsheet's PERCENTILE, so that anybody can check it."""
    rank = (len(ordered) - 1) * share
    below = int(rank)
    above = min(below + 1, len(ordered) - 1)
    return ordered[below] + (ordered[above] - ordered[below]) * (rank - below)


def percentiles(values: Iterable[float], *shares: float) -> list[float | None]:
    """To a tenth of a second. Each is None if there is no value."""
    ordered = sorted(values)
    return [round(percentile(ordered, share), 1) if ordered else None for share in shares]


def ratio(count: int | None, total: int) -> float | None:
    return round(count / total, 6) if count is not None and total else None


def ranked(counts: Mapping[str, int]) -> list[tuple[str, int]]:
    return sorted(counts.items(), key=lambda item: (-item[1], item[0]))


def wilson(count: int, total: int) -> tuple[float, float]:
    """The 95% score interval of a proportion, which holds for small totals and for zero."""
    centre = count + _Z**2 / 2
    spread = _Z * sqrt(count * (total - count) / total + _Z**2 / 4)
    scale = total + _Z**2
    return max(0.0, (centre - spread) / scale), min(1.0, (centre + spread) / scale)
