"""Improves a plan a few loads at a time."""

from collections import Counter

from cubeout.strategies.beam.rounds import Filling
from cubeout.strategies.fleet.sequence import Sequencer, packed, take


def downsize(sequencer: Sequencer, plan: list[Filling], work: float) -> list[Filling]:
    """Move each load to the cheapest container that takes it, with about so much work in all."""
    cargo, meter = sequencer.cargo, sequencer.meter
    end, used = meter.spent + work, Counter(filling.hold for filling in plan)
    moved: dict[int, Filling] = {}
    result = []
    for number, filling in enumerate(reversed(plan)):
        free = [hold for hold in cargo.holds if hold.stock is None or used[hold] < hold.stock]
        best = moved.get(id(filling))
        if best is None or (best is not filling and best.hold not in free):
            best = filling
            for hold in free if meter.left and not filling.hold.fixed else ():
                if hold.expense < filling.hold.expense and hold.may_take(filling.counts):
                    share = max(end - meter.spent, 0) / min(len(plan) - number + 1, 8)
                    found = sequencer.fill(hold, filling.counts, share)
                    if found.counts == filling.counts:
                        best = found
                        break
        moved[id(filling)] = best
        used[filling.hold] -= 1
        used[best.hold] += 1
        result.append(best)
    return result[::-1]


def drain(sequencer: Sequencer, plan: list[Filling], work: float) -> list[Filling]:
    """Try to empty the least full container, by packing it afresh with each of the others in turn.

    The other one is filled as full as can be, and what remains must go back in the first.
    """
    cargo, meter = sequencer.cargo, sequencer.meter
    end, volumes = meter.spent + work, [float(volume) for volume in cargo.volumes]
    plan = sorted(plan, key=lambda each: (not each.hold.fixed, -cargo.volume_of(each.counts)))
    for number in reversed(range(len(plan) - 1)):
        other, last = plan[number], plan[-1]
        if meter.spent >= end or not meter.left or last.hold.fixed:
            break
        share = (end - meter.spent) / min(number + 1, 8)
        both = packed([other, last])
        fuller = sequencer.fill(other.hold, both, share, volumes)
        if not fuller.sound or cargo.volume_of(fuller.counts) <= cargo.volume_of(other.counts):
            continue
        take(both, fuller)
        if not both:
            return [*plan[:number], fuller, *plan[number + 1 : -1]]
        rest = sequencer.fill(last.hold, both, share / 2)
        if rest.counts == both:
            plan[number], plan[-1] = fuller, rest
    return plan
