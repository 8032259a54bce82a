"""Rounds a bound down to a gain that some choice of boxes or containers has."""

from bisect import bisect_right
from collections.abc import Sequence

#: Twenty different boxes have 1,024 sums a half. Past this, the bound is left as it is.
_MOST_SUMS = 50_000


def _sums(gains: Sequence[int]) -> list[int] | None:
    found = {0}
    for gain in gains:
        found |= {total + gain for total in found}
        if len(found) > _MOST_SUMS:
            return None
    return sorted(found)


def greatest_sum(gains: Sequence[int], limit: int) -> int:
    """Return a number up to `limit` that no sum of some `gains` within `limit` exceeds."""
    ordered, half = sorted(gains), len(gains) // 2
    first, second = _sums(ordered[:half]), _sums(ordered[half:])
    if first is None or second is None:
        return limit
    places = ((total, bisect_right(second, limit - total)) for total in first)
    return max((total + second[place - 1] for total, place in places if place), default=limit)
