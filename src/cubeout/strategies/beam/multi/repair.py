"""Improves a plan a few loads at a time."""

from collections import Counter

from cubeout.strategies.beam.multi.value_correction import ValueCorrection, packed, take
from cubeout.strategies.beam.rounds import Pattern


def downsize(sequencer: ValueCorrection, plan: list[Pattern], work: float) -> list[Pattern]:
    """Move each load to the cheapest container that takes it, with about so much work in all."""
    instance, meter = sequencer.instance, sequencer.meter
    end, used = meter.spent + work, Counter(pattern.bin.id for pattern in plan)
    moved: dict[int, Pattern] = {}
    result = []
    for number, pattern in enumerate(reversed(plan)):
        free = [bin for bin in instance.bins if bin.stock is None or used[bin.id] < bin.stock]
        best = moved.get(id(pattern))
        if best is None or (best is not pattern and best.bin not in free):
            best, price = pattern, pattern.bin.price_with(pattern.counts)
            for bin in free if meter.left and not pattern.bin.fixed else ():
                if bin.price_with(pattern.counts) < price and bin.may_take(pattern.counts):
                    share = max(end - meter.spent, 0) / min(len(plan) - number + 1, 8)
                    found = sequencer.fill(bin, pattern.counts, share)
                    if found.counts == pattern.counts:
                        best = found
                        break
        moved[id(pattern)] = best
        used[pattern.bin.id] -= 1
        used[best.bin.id] += 1
        result.append(best)
    return result[::-1]


def drain(sequencer: ValueCorrection, plan: list[Pattern], work: float) -> list[Pattern]:
    """Try to empty the least full container, by packing it afresh with each of the others in turn.

    The other one is filled as full as can be, and what remains must go back in the first.
    """
    instance, meter = sequencer.instance, sequencer.meter
    end, volumes = meter.spent + work, [float(volume) for volume in instance.volumes]
    plan = sorted(plan, key=lambda each: (not each.bin.fixed, -instance.volume_of(each.counts)))
    for number in reversed(range(len(plan) - 1)):
        other, last = plan[number], plan[-1]
        if meter.spent >= end or not meter.left or last.bin.fixed:
            break
        share = (end - meter.spent) / min(number + 1, 8)
        both = packed([other, last])
        fuller = sequencer.fill(other.bin, both, share, volumes)
        if not fuller.sound or instance.volume_of(fuller.counts) <= instance.volume_of(
            other.counts
        ):
            continue
        take(both, fuller)
        if not both:
            return [*plan[:number], fuller, *plan[number + 1 : -1]]
        rest = sequencer.fill(last.bin, both, share / 2)
        if rest.counts == both:
            plan[number], plan[-1] = fuller, rest
    return plan
