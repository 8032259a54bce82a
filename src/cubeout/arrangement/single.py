"""Arranges the load of one container."""

from cubeout.arrangement.cargo import Cargo
from cubeout.arrangement.lanes import Lanes
from cubeout.arrangement.moves import mirrored
from cubeout.arrangement.piles import flat_pile
from cubeout.arrangement.rebuilding import Rebuilder
from cubeout.arrangement.shortlist import Shortlist
from cubeout.arrangement.shrinking import Shrinker
from cubeout.arrangement.spreading import is_well_spread, spread
from cubeout.model.placement import Load
from cubeout.strategies.beam.effort import Meter

#: The work for a load of this many boxes or more: about two seconds.
_FULL_WORK, _FULL_BOXES = 2e9, 30
#: A load to be spread may take so many times more, since its search ends once it is good.
_AT_SEA = 2
#: Fewer boxes get less, by this power of their number, but never less than this.
_POWER, _LEAST_WORK = 3, 2e7
#: A parcel gets this much, and this much a box: a few greedy passes.
_PARCEL_WORK, _PARCEL_WORK_A_BOX = 400_000, 20_000
#: A parcel of so many products that fill this share of their height comes down by under 3%.
_MIXED, _SNUG = 5, 0.58
#: Small parts get this much.
_PARTS_WORK = 4e7
#: Lanes get this much a box, up to this share of the work; a first look takes a part of that.
_LANES_A_BOX, _LANES_SHARE, _FIRST_LOOK = 4e6, 0.3, 0.1
#: Lanes that overrun the container this far at the first look will not come to fit.
_HOPELESS = 1.05
#: Sections get this share of the work for a short load.
_SECTIONS_SHARE = 0.6
#: The share of a pallet's work that goes to its height, and the rest to putting weight low.
_HEIGHT_SHARE = 0.8


def work_for(cargo: Cargo) -> float:
    """Return the work that arranging a cargo is worth, where there is no time limit."""
    boxes = cargo.counts.total()
    if cargo.is_parcel:
        return _PARCEL_WORK + _PARCEL_WORK_A_BOX * boxes
    full = _FULL_WORK * (_AT_SEA if cargo.arrange == "spread" else 1)
    if cargo.is_small_parts:
        full = _PARTS_WORK
    return full * min(boxes / _FULL_BOXES, 1.0) ** _POWER + _LEAST_WORK


def _lay_in_lanes(shortlist: Shortlist) -> None:
    cargo, meter = shortlist.cargo, shortlist.meter
    work = min(_LANES_A_BOX * cargo.counts.total(), _LANES_SHARE * min(meter.left, _FULL_WORK))
    if not work or not (lanes := Lanes(cargo, meter)):
        return
    lanes.search(_FIRST_LOOK * work)
    if lanes.overrun > _HOPELESS:
        return
    load = lanes.search(work)
    shortlist.offer(load, sure=False)
    if cargo.arrange == "spread" and (load is None or shortlist.best.figures.imbalance):
        shortlist.offer(lanes.search(work), sure=False)


def _shorten(shortlist: Shortlist) -> None:
    cargo, meter = shortlist.cargo, shortlist.meter
    if not (cargo.is_parcel or cargo.container.placed) and cargo.counts.total() > _FULL_BOXES:
        Rebuilder(shortlist).search(_SECTIONS_SHARE * meter.left)
    Shrinker(shortlist, 0).shrink(meter.left)


def _is_low(cargo: Cargo, height: float) -> bool:
    """Return whether a few greedy passes are unlikely to make a parcel's load lower."""
    length, width, _ = cargo.size
    if len(cargo.boxes) >= _MIXED and cargo.volume >= _SNUG * length * width * height:
        return True
    # Only a box that is this high as it lies can be the one that cannot lie lower.
    tall = (box for box in cargo.boxes if max(box.outer) >= height * (1 - 1e-9))
    ways = (cargo.container.orientations(box) or box.orientations for box in tall)
    return any(height <= min(way.dz for way in each) for each in ways)


def _lower(shortlist: Shortlist) -> None:
    cargo, meter = shortlist.cargo, shortlist.meter
    if cargo.is_parcel and _is_low(cargo, shortlist.best.figures.high[2]):
        return
    shrinker = Shrinker(shortlist, 2)
    shrinker.shrink(_HEIGHT_SHARE * meter.left)
    shrinker.lower_the_weight(meter.left)


def arrange_load(cargo: Cargo, found: Load, meter: Meter) -> Load:
    """Return the best arrangement of a load that keeps every rule; failing any, the load."""
    if not found.size and (pile := flat_pile(cargo)):
        return pile
    shortlist = Shortlist(cargo, meter, found)
    shortlist.consider(shortlist.best, sure=True)
    figures = shortlist.best.figures
    hindered = figures.walled_off or figures.out_of_reach
    if hindered and not cargo.context.unloading and not cargo.container.placed:
        shortlist.offer(mirrored(found), sure=cargo.context.movable)
    if cargo.arrange != "height" and not cargo.is_parcel:
        _lay_in_lanes(shortlist)
    if meter.left and cargo.counts.total() > len(cargo.container.placed):
        if cargo.arrange == "height":
            _lower(shortlist)
        elif cargo.arrange == "length":
            _shorten(shortlist)
        elif not is_well_spread(shortlist):
            spread(shortlist)
    return shortlist.winner() or found


def layout_in_lanes(cargo: Cargo, meter: Meter) -> Load | None:
    """Return any layout of a cargo that a first look at lanes finds."""
    if cargo.arrange == "height" or cargo.is_parcel or not (lanes := Lanes(cargo, meter)):
        return None
    load = lanes.search(min(_LANES_A_BOX * cargo.counts.total(), meter.left) * _FIRST_LOOK)
    return load if load and cargo.context.passes(load) else None
