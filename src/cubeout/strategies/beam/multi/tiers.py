"""Turns a container with a rate into several, each with one weight limit and about one price."""

from collections.abc import Iterator

from cubeout.model.parcel import lighter
from cubeout.strategies.beam.instance import BeamInstance, Bin

#: The limits tried for one container, and for all together: each costs the search a greedy pass.
_MOST_EACH, _MOST_IN_ALL = 6, 60


def _chosen(bin: Bin, most: int) -> list[int]:
    """Return the tiers whose limits to try: the last, the best for its weight, and a spread."""
    instance, tiers = bin.instance, bin.tiers
    weights = [(instance.weights[i], n) for i, n in instance.demand.items() if bin.orientations[i]]
    total = sum(weight * count for weight, count in weights)
    lightest = min((weight for weight, _ in weights), default=0)
    last = next((n for n, tier in enumerate(tiers) if tier.max_weight >= total), len(tiers) - 1)
    useful = [n for n in range(last) if tiers[n].max_weight >= max(lightest, 1)]
    if len(useful) >= most:
        best = min(useful, key=lambda n: tiers[n].cost / tiers[n].max_weight)
        useful = [best, *(useful[len(useful) * k // (most - 1)] for k in range(1, most - 1))]
    return sorted({*useful, last})


def _variants(bin: Bin, most: int) -> Iterator[Bin]:
    if len(bin.tiers) < 2 or bin.fixed:
        yield bin
        return
    first, instance = 0, bin.instance
    whole, size = instance.problem.container(bin.id), instance.weight_grid.size
    for last in _chosen(bin, most):
        variant = Bin(instance, lighter(whole, size(bin.tiers[last].max_weight)), bin.cut_to)
        # A lighter load is an earlier variant's, so bounds may take the least of these tiers alone.
        variant.price = min(tier.cost for tier in bin.tiers[first : last + 1]), *bin.price[1:]
        first = last + 1
        yield variant


def split_by_tier(instance: BeamInstance) -> None:
    """Replace each of an instance's containers that has a rate by its variants."""
    if any(bin.tiers for bin in instance.bins):
        most = max(2, min(_MOST_EACH, _MOST_IN_ALL // len(instance.bins)))
        variants = (variant for bin in instance.bins for variant in _variants(bin, most))
        instance.bins = sorted(variants, key=lambda bin: bin.price)
