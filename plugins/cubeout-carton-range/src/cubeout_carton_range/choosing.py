"""From past orders to a range of cartons."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial

import attrs

import cubeout
from cubeout import Box, Container, InputError, Problem, Rate, Registry
from cubeout_carton_range.designs import Designs, usual_step
from cubeout_carton_range.estimate import Estimate
from cubeout_carton_range.history import read_history
from cubeout_carton_range.results import CartonRange, try_range
from cubeout_carton_range.search import Search

MOST_CARTONS = 50
#: Ranges are also chosen with up to this many cartons more, and with this many smaller counts.
_FURTHER, _FEWER = 3, 5
#: The range that was asked for gets this many rounds of learning, and the others one.
_ROUNDS = 3


def _counts(count: int, least: int, most: int) -> list[int]:
    """Return the sizes of range to try."""
    fewer = {least + (count - least) * step // _FEWER for step in range(_FEWER)}
    return sorted({*fewer, *range(count, min(count + _FURTHER, most) + 1)})


def _common_rate(cartons: Sequence[Container]) -> Rate | None:
    rates = {carton.rate for carton in cartons}
    if len(rates) > 1:
        raise InputError("the cartons have different rates. Give one for all, with --rate")
    return rates.pop() if rates else None


def _compared(cartons: Iterable[Container], rate: Rate | None) -> list[Container]:
    """Return cartons in any number and at the rate. With none, no cost may outweigh volume."""
    return [attrs.evolve(x, quantity=None, rate=rate, cost=x.cost if rate else 0) for x in cartons]


def _kept(today: Sequence[Container], keep: Iterable[str], count: int) -> list[Container]:
    known = {carton.id: carton for carton in today}
    names = list(dict.fromkeys([keep] if isinstance(keep, str) else keep))
    for name in names:
        if name not in known:
            listed = ", ".join(known) or "none are given"
            raise InputError(f'keep: "{name}" is not one of today\'s cartons ({listed})')
    if len(names) > count:
        raise InputError(f"keep: {len(names)} cartons are more than the count, {count}")
    return [known[name] for name in names]


def _named_apart(cartons: Sequence[Container]) -> list[Container]:
    found: dict[str, Container] = {}
    for carton in cartons:
        name = carton.id
        while name in found:
            name += " (new)"
        found[name] = attrs.evolve(carton, id=name)
    return list(found.values())


def _positive(name: str, value: Decimal | float | str | None) -> Decimal | None:
    try:
        return None if value is None else Box("size", value, 1, 1).length
    except InputError as error:
        raise InputError(str(error).replace("length", name, 1)) from None


def choose_range(
    orders: Iterable[Problem],
    count: int,
    *,
    today: Sequence[Container] = (),
    keep: Iterable[str] = (),
    catalogue: Sequence[Container] | None = None,
    rate: Rate | None = None,
    products: Iterable[Box] = (),
    step: Decimal | float | str | None = None,
    max_weight: Decimal | float | str | None = None,
    split: float = 0.0075,
    time_limit: float | None = None,
    seed: int = 0,
    progress: Callable[[float, str], object] | None = None,
    registry: Registry | None = None,
) -> CartonRange:
    """Return the cartons that ship past orders in the least volume, or at the least price.

    Parameters
    ----------
    orders
        Problems in one set of units, such as :func:`cubeout.load_orders` gives. Their own
        containers do not count. A fifth of them are kept back, and the range is judged on those.
    count
        How many cartons the range has.
    today
        The cartons to compare it with. New ones get their usual walls, tare and cost for an area.
    keep
        The ids of those of `today` that it must have.
    catalogue
        The cartons to choose from. By default, any size.
    rate
        With one, the price is least and not the volume. By default, that of the cartons given.
    products
        Products that no order has, but that should fit. One larger than any order is passed over.
    step, max_weight
        A new carton's sides are multiples of `step`, and its cargo weighs at most `max_weight`.
    split
        By volume, the parcels that are allowed beyond one an order, as a share of the orders. It
        is never more than half of what `today` needs.
    time_limit, registry
        As for :func:`cubeout.pack`, for each order that a range is judged on.
    seed
        The seed of the samples and of the search.
    progress
        Called with the share that is done, and a few words on what is next.

    Returns
    -------
    CartonRange
        The range and its figures, beside those of today's cartons and of other counts.

    Raises
    ------
    InputError
        An argument is wrong, or there are fewer than two orders.
    """
    if isinstance(count, bool) or not isinstance(count, int) or not 1 <= count <= MOST_CARTONS:
        raise InputError(f"count: {count} must be a whole number from 1 to {MOST_CARTONS}")
    if not 0 <= split <= 1:
        raise InputError(f"split: {split} must be from 0 to 1")
    if catalogue is not None and (step, max_weight) != (None, None):
        raise InputError("a step and a weight limit are for new sizes, and not for a catalogue")
    step, max_weight = _positive("step", step), _positive("max_weight", max_weight)
    rate = rate or _common_rate([*today, *(catalogue or ())])
    today, say = _compared(today, rate), progress or (lambda *_: None)
    kept = _kept(today, keep, count)
    offered = [x for x in _compared(catalogue or (), rate) if x not in kept]
    most = MOST_CARTONS if catalogue is None else len(kept) + len(offered)
    if count > most:
        raise InputError(f"count: {count} is more than the {most} cartons to choose from")

    say(0, "Laying out the orders")
    past, unseen, hardest = read_history(orders, products, seed)
    estimate, units = Estimate(past, hardest, rate, seed % 2**64), past[0].units
    if rate is None:
        estimate.spare_parcels = int(split * len(past))
    if rate is None and today:
        estimate.learn(today)
        estimate.spare_parcels = min(estimate.spare_parcels, estimate.extra_parcels(today) // 2)
    step = step or usual_step([box for order in past for box in order.boxes], units)
    designs = Designs(step=step, rate=rate, max_weight=max_weight, like=today)
    search = Search(estimate, kept, offered, designs if catalogue is None else None, seed % 2**64)

    pack = partial(cubeout.pack, time_limit=time_limit, threads=1, registry=registry)
    counts, trials = _counts(count, max(len(kept), 1), most), {}
    for done, size in enumerate(counts, 1):
        say(done / (len(counts) + 2), f"Choosing and judging a range of {size}")
        cartons = search.grow(size, _ROUNDS if size == count else 1)
        # Orders of few kinds may give fewer sizes than are asked for.
        if size <= count or len(cartons) not in trials:
            trials[len(cartons)] = try_range(_named_apart(cartons), unseen, pack)
        if size == count:
            chosen = trials[len(cartons)]
    if today:
        say((len(counts) + 1) / (len(counts) + 2), "Judging today's cartons")
    return CartonRange(
        chosen=chosen,
        trials=tuple(trials.values()),
        today=try_range(today, unseen, pack) if today else None,
        priced=rate is not None,
        chosen_from=len(past),
        judged_on=len(unseen),
        units=units,
    )
