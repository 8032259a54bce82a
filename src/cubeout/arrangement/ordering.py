"""Orders products so that their weight is even along the length."""

import random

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
