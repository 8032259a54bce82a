"""Orders products, or sections of a load, so that their weight is even along the length."""

import random
from collections.abc import Sequence

from cubeout.arrangement.cargo import Cargo

#: Orders of the products are tried until their lengths add up to this.
_SHUFFLED = 2000


def balanced_order(cargo: Cargo, draw: random.Random) -> list[str]:
    """Return the products by stop, in an order that would centre their weight, wall after wall."""
    volumes = {box.id: float(box.volume) * cargo.counts[box.id] for box in cargo.boxes}
    weights = {name: cargo.masses[name] * count for name, count in cargo.counts.items()}
    total = sum(weights.values())

    def imbalance(order: list[str]) -> float:
        """Return the furthest that the weight so far strays from the volume so far."""
        ahead = worst = 0.0
        for name in order:
            ahead += weights[name] / total - volumes[name] / cargo.volume
            worst = max(worst, abs(ahead))
        return worst

    def shuffled() -> list[str]:
        boxes = draw.sample(cargo.boxes, len(cargo.boxes))
        return [box.id for box in sorted(boxes, key=lambda box: -cargo.stop(box))]

    return min((shuffled() for _ in range(_SHUFFLED // len(volumes) + 1)), key=imbalance)


def interleaved(weights: Sequence[float], lengths: Sequence[float], slack: float) -> list[int]:
    """Return an order in which the share of the weight keeps within `slack` of that of the length.

    Each place takes the first that keeps it so, or else the one that comes nearest.
    """
    weight, length = sum(weights), sum(lengths)
    excess = [w / weight - each / length for w, each in zip(weights, lengths, strict=True)]
    left, order, ahead = list(range(len(excess))), [], 0.0
    while left:
        order.append(min(left, key=lambda index: max(abs(ahead + excess[index]), slack)))
        left.remove(order[-1])
        ahead += excess[order[-1]]
    return order
