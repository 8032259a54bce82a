"""The sentences and tables that both the command and the page show."""

from collections.abc import Iterator
from decimal import Decimal

from cubeout import Container, Units
from cubeout_carton_range.results import CartonRange, Trial


def counted(count: int, noun: str) -> str:
    """Return a count with its noun."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _volume_unit(units: Units) -> tuple[str, float]:
    """Return the unit that people use for a parcel's volume, and one of ours in that."""
    if units.length in ("in", "ft"):
        return "in³", float(Units("in").convert(1, units.length)) ** 3
    return "litres", (float(Units("cm").convert(1, units.length)) / 10) ** 3


def _figure(value: float) -> str:
    return (
        f"{value:,.2f}" if 0.1 <= value < 100 else f"{value:,.0f}" if value > 1 else f"{value:.2g}"
    )


def _volume(value: Decimal, units: Units) -> str:
    return _figure(float(value) * _volume_unit(units)[1])


def _sides(carton: Container) -> str:
    return " × ".join(f"{side:f}" for side in (carton.length, carton.width, carton.height))


def carton_rows(trial: Trial, units: Units) -> list[list[str]]:
    """Return a header, and a row for each carton of a range."""
    rows = [["carton", f"inside ({units.length})", _volume_unit(units)[0], "parcels", "mean fill"]]
    for carton, parcels, fill in zip(trial.cartons, trial.parcels, trial.fills, strict=True):
        figures = _volume(carton.volume, units), f"{parcels:,}", f"{fill:.0%}" if parcels else ""
        rows.append([carton.id, _sides(carton), *figures])
    return rows


def trial_rows(found: CartonRange) -> list[list[str]]:
    """Return a header, and a row for today's cartons and for each range."""
    unit, price = _volume_unit(found.units)[0], ["price an order"] * found.priced
    rows = [["cartons", "parcels", f"{unit} an order", *price, "incomplete", "saving"]]
    for trial in filter(None, [found.today, *found.trials]):
        name = f"today's {len(trial.cartons)}" if trial is found.today else f"{len(trial.cartons)}"
        volume = _volume(trial.volume / found.judged_on, found.units)
        price = [f"{trial.price / found.judged_on:,.2f}"] * found.priced
        share = found.saving(trial)
        saving = "" if share is None or trial is found.base else f"{share:.1%}"
        rows.append(
            [name, f"{sum(trial.parcels):,}", volume, *price, f"{trial.incomplete}", saving]
        )
    return rows


def base_name(found: CartonRange) -> str:
    """Return what savings are measured against."""
    if found.today:
        return f"today's {counted(len(found.today.cartons), 'carton')}"
    return f"the best range of {len(found.base.cartons)}"


def findings(found: CartonRange) -> Iterator[str]:
    """Yield the result, how it was judged, and what may mislead in it."""
    chosen, base = found.chosen, found.base
    if chosen is not base and (saving := found.saving(chosen)) is not None:
        what = "price" if found.priced else "volume"
        yield (
            f"With {counted(len(chosen.cartons), 'carton')}, the {what} is {abs(saving):.1%} "
            f"{'less' if saving >= 0 else 'more'} than with {base_name(found)}, in "
            f"{counted(sum(chosen.parcels), 'parcel')} against {sum(base.parcels):,}."
        )
    yield (
        f"The range was chosen from {counted(found.chosen_from, 'order')}. "
        f"All figures come from packing {found.judged_on:,} others."
    )
    for trial, name in (chosen, "The range leaves"), (found.today, "Today's cartons leave"):
        if trial and trial.incomplete:
            orders = counted(trial.incomplete, "order")
            yield f"{name} items out of {orders}, and the figures lack those items."
    limited = found.today and all(each.payload is not None for each in found.today.cartons)
    if limited and any(each.payload is None for each in chosen.cartons):
        yield "Today's cartons have weight limits, and new ones have none: see --max-weight."
