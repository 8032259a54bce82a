"""A chosen range, and how it does on orders that it was not chosen from."""

from collections import Counter
from collections.abc import Callable, Sequence
from decimal import Decimal

import attrs

from cubeout import Container, Plan, Problem, Units


@attrs.frozen(kw_only=True)
class Trial:
    """What :func:`cubeout.pack` makes of some orders with one range.

    Parameters
    ----------
    cartons
        The range, from the smallest carton.
    parcels
        How many of each carton are used.
    fills
        The share of each carton's volume that is cargo, from 0 to 1.
    volume, price
        The totals of the parcels.
    incomplete
        How many orders have an item that is left out.
    """

    cartons: tuple[Container, ...]
    parcels: tuple[int, ...]
    fills: tuple[float, ...]
    volume: Decimal
    price: Decimal
    incomplete: int


@attrs.frozen(kw_only=True)
class CartonRange:
    """What :func:`choose_range` found.

    Parameters
    ----------
    chosen
        The range of the size that was asked for, and its figures.
    trials
        Ranges of fewer and more cartons, with `chosen` among them.
    today
        The figures of today's cartons, if they were given.
    priced
        Whether the range was chosen by price, and not by volume.
    chosen_from, judged_on
        How many orders served for each. None served for both.
    units
        The units of the cartons.
    """

    chosen: Trial
    trials: tuple[Trial, ...]
    today: Trial | None
    priced: bool
    chosen_from: int
    judged_on: int
    units: Units

    @property
    def base(self) -> Trial:
        """Today's cartons; without them, the smallest range that ships as much as any."""
        return self.today or min(self.trials, key=lambda trial: trial.incomplete)

    def saving(self, trial: Trial) -> float | None:
        """Return the share of price or volume saved on `base`; None if more is left unshipped."""
        base = self.base
        if trial.incomplete > base.incomplete:
            return None
        ours, theirs = (x.price if self.priced else x.volume for x in (trial, base))
        return float(1 - ours / theirs) if theirs else 0.0


def try_range(
    cartons: Sequence[Container], orders: Sequence[Problem], pack: Callable[[Problem], Plan]
) -> Trial:
    """Pack every order with a range. Equal orders are packed once."""
    cartons = sorted(cartons, key=lambda carton: carton.volume)
    parcels: Counter[str] = Counter()
    cargo = dict.fromkeys((carton.id for carton in cartons), Decimal(0))
    volume, price, incomplete = Decimal(0), Decimal(0), 0
    for order, times in Counter(attrs.evolve(x, meta={}) for x in orders).items():
        summary = pack(attrs.evolve(order, containers=cartons)).summary
        volume += summary.container_volume * times
        price += summary.cost * times
        incomplete += bool(summary.unpacked) * times
        for load in summary.loads:
            parcels[load.container] += times
            cargo[load.container] += Decimal(load.utilisation) * times
    return Trial(
        cartons=tuple(cartons),
        parcels=tuple(parcels[carton.id] for carton in cartons),
        fills=tuple(float(cargo[carton.id] / (parcels[carton.id] or 1)) for carton in cartons),
        volume=volume,
        price=price,
        incomplete=incomplete,
    )
