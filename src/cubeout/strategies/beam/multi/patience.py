"""How much searching a better plan is worth, where there is no time limit."""

from cubeout.strategies.beam.instance import BeamInstance

#: A parcel order gets this much work after its first plan, less what listing its boxes will take.
_PARCEL, _LISTING_A_BOX = 2e8, 6e4
#: It gets at least this much. So does one of flat boxes, while money or a carton may be saved.
_FOR_A_SAVING = 6e7
#: Flat boxes get this much while only a smaller carton may be found.
_FOR_A_SIZE = 8e6
#: That is for up to this many different loads; more get more in proportion.
_LOADS = 6
#: A box this many times smaller than the largest goes into the gaps, if all such are a small share.
_TINY, _FILLER_SHARE = 200, 0.05


def patience(instance: BeamInstance, loads: int, *, saving: bool) -> float | None:
    """Return the work to spend on bettering a complete plan; None for all that there is."""
    if not instance.is_parcel:
        return None
    if instance.is_flat_parcel:
        work = _FOR_A_SAVING if saving else _FOR_A_SIZE
    else:
        work = max(_PARCEL - _LISTING_A_BOX * sum(instance.demand.values()), _FOR_A_SAVING)
    return work * max(loads / _LOADS, 1)


def filler(instance: BeamInstance) -> int:
    """Return how many boxes are so small, beside the others, that they make nothing harder."""
    demand, volumes = instance.demand, instance.volumes
    largest = max((volumes[item] for item in demand), default=0)
    tiny = {item: count for item, count in demand.items() if volumes[item] * _TINY < largest}
    few = instance.volume_of(tiny) <= _FILLER_SHARE * instance.volume_of(demand)
    return sum(tiny.values()) if few else 0
