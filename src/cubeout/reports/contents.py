"""What every report shows of a plan: its distinct loads, their box types and their figures."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.box import Box
from cubeout.model.caution import Caution
from cubeout.model.container import Container
from cubeout.model.numbers import ZERO, plural, rough, size
from cubeout.model.parcel import as_used
from cubeout.model.placement import Load
from cubeout.model.plan import Plan
from cubeout.model.stages import built_name
from cubeout.model.summary import LoadSummary, Summary
from cubeout.model.text import legible
from cubeout.model.transport import Transport, transport
from cubeout.reports import extents, palette
from cubeout.reports.handling import Handling
from cubeout.reports.steps import Block, Step, find_steps
from cubeout.reports.words import numbered, sizes
from cubeout.validation.accounts import refuse_unknown_ids

#: Where no id is longer than this, ids are written on the boxes; otherwise letters are.
_SHORT_ID = 3


@attrs.frozen
class Key:
    """A box type's entry in a legend."""

    box: Box
    name: str
    mark: str
    colour: str
    #: For a built pallet, what is on it.
    holds: str = ""
    #: For a built pallet, the types of box on it.
    cargo: tuple[Box, ...] = ()


@attrs.frozen(kw_only=True, eq=False)
class Section:
    """One load, standing for all those in its stage that are the same."""

    stage: Plan
    #: "Container" or "Pallet".
    noun: str
    #: The loads' numbers in their stage, from 1.
    numbers: tuple[int, ...]
    keys: dict[str, Key]
    #: The figures of one of the loads.
    summary: LoadSummary

    @property
    def load(self) -> Load:
        """The boxes and their places."""
        return self.stage.loads[self.numbers[0] - 1]

    @cached_property
    def container(self) -> Container:
        """What the load is in, cut down if it is made to size."""
        return as_used(self.stage.problem, self.load)

    @property
    def inside(self) -> tuple[Decimal, Decimal, Decimal]:
        """The container's length, width and height."""
        return self.container.length, self.container.width, self.container.height

    @cached_property
    def cross_section(self) -> list[tuple[float, float]]:
        """The corners (y, z) of the container's ends, anticlockwise as seen from the door."""
        _, width, height = self.inside
        given = self.container.contour or (
            (ZERO, ZERO),
            (width, ZERO),
            (width, height),
            (ZERO, height),
        )
        corners = [(float(y), float(z)) for y, z in given]
        turn = sum(a * d - b * c for (a, b), (c, d) in pairwise([*corners, corners[0]]))
        return corners if turn > 0 else corners[::-1]

    @property
    def label(self) -> str:
        """Its name, as "Container 3" or "Pallets 1–12"."""
        return numbered(self.noun, self.numbers)

    @property
    def transport(self) -> Transport:
        """How the container travels."""
        if self.noun == "Pallet":
            return Transport.UNIT
        return transport(self.container, self.stage.problem.units)

    @property
    def has_door(self) -> bool:
        """Whether to speak of a door and walls, which a carton, pallet or shelf has not."""
        return self.container.door is not None or self.transport is not Transport.UNIT

    @property
    def floor_length(self) -> Decimal | None:
        """In a vehicle, the used length in loading metres or linear feet."""
        if self.transport is not Transport.ROAD:
            return None
        return extents.floor_length(self.summary.used_length, self.stage.problem.units)

    @property
    def used_length(self) -> str:
        """How far the cargo reaches, as "2200 mm (2.2 loading metres)"."""
        units = self.stage.problem.units
        billed = f" ({self.floor_length} {extents.floor_unit(units)})" if self.floor_length else ""
        return f"{size(self.summary.used_length)} {units.length}{billed}"

    @property
    def used_height(self) -> str:
        """How high the cargo stands."""
        return f"{size(self.summary.used_height)} {self.stage.problem.units.length}"

    @cached_property
    def cautions(self) -> list[Caution]:
        """What a loader would object to."""
        from cubeout.reviews.reviewing import review_load

        return review_load(self.load, self.stage.problem, on_pallet=self.noun == "Pallet")

    @property
    def cargo(self) -> str:
        """How much it holds, as "120 boxes" or "33 pallets"."""
        pallets = sum(count for key, count in self.legend if key.holds)
        loose = self.summary.boxes - pallets
        parts = [plural(pallets, "pallet")] if pallets else []
        if loose or not pallets:
            parts.append(plural(loose, "box", "boxes"))
        return " and ".join(parts)

    @cached_property
    def legend(self) -> list[tuple[Key, int]]:
        """Its box types with their counts, in the order of their marks."""
        counts = Counter(one.box for one in self.load.placements)
        entries = [(self.keys[name], count) for name, count in counts.items()]
        return sorted(entries, key=lambda entry: (len(entry[0].mark), entry[0].mark))

    @cached_property
    def steps(self) -> list[Step]:
        """How to load it."""
        return find_steps(self.load.placements, self.stage.problem)

    @cached_property
    def blocks(self) -> list[Block]:
        """The blocks of all its steps."""
        return [block for step in self.steps for block in step.blocks]

    @property
    def weight(self) -> str:
        """The cargo's weight and its limit, as "198 of 1200 kg"; nothing if it has no weight."""
        weight, limit = self.summary.weight, self.container.payload
        of = f" of {size(limit)}" if limit else ""
        return f"{size(weight)}{of} {self.stage.problem.units.weight}" if weight else ""

    @property
    def centre(self) -> str:
        """Where the centre of gravity is; nothing if there is no cargo."""
        if self.summary.centre_of_gravity is None:
            return ""
        x, y, z = map(rough, self.summary.centre_of_gravity)
        return f"{x} along, {y} across, {z} {self.stage.problem.units.length} up"

    def describe(self) -> str:
        """Return its sizes and figures in one line."""
        inside = sizes(self.inside, self.stage.problem.units.length)
        inside = f"cut to {inside}" if self.summary.size else inside
        full = f"{self.summary.utilisation:.1%} full"
        return " · ".join(filter(None, [inside, self.cargo, full, self.weight]))


def in_order(stage: list[Section]) -> list[tuple[int, Section]]:
    """Return the number and the section of every load in a stage."""
    pairs = [(number, section) for section in stage for number in section.numbers]
    return sorted(pairs, key=lambda pair: pair[0])


def _box_keys(boxes: Sequence[Box]) -> dict[str, Key]:
    short = all(len(legible(box.id)) <= _SHORT_ID for box in boxes)
    keys = {}
    for index, box in enumerate(boxes):
        name = f"box {box.id}" if box.id.isdigit() else legible(box.id)  # "3 × 4" is a size.
        mark = box.id if short else palette.letters(index)
        keys[box.id] = Key(box, name, mark, palette.colour(index))
    return keys


def _pallet_keys(pallets: list[Section], stage: Plan, first_colour: int) -> dict[str, Key]:
    """Return the keys of built pallets, as boxes of `stage`. Those built alike share a colour."""
    keys = {}
    for colour, section in enumerate(pallets, first_colour):
        cargo = tuple(key.box for key, _ in section.legend)
        for number in section.numbers:
            box = stage.problem.box(built_name(section.load, number))
            name = f"Pallet {number} ({legible(section.load.container)})"
            keys[box.id] = Key(
                box, name, f"#{number}", palette.colour(colour), section.cargo, cargo
            )
    return keys


def _sections(stage: Plan, figures: Summary, noun: str, keys: dict[str, Key]) -> Iterator[Section]:
    alike: dict[Load, list[int]] = {}
    for number, load in enumerate(stage.loads, 1):
        alike.setdefault(load, []).append(number)
    for numbers in alike.values():
        summary = figures.loads[numbers[0] - 1]
        yield Section(stage=stage, noun=noun, numbers=tuple(numbers), keys=keys, summary=summary)


class Contents:
    """A plan, arranged for reports. It need not be valid, but its ids must be known."""

    def __init__(self, plan: Plan, rules: Iterable[type[Constraint]] = ()) -> None:
        refuse_unknown_ids(plan)
        self.plan = plan
        self.units = plan.problem.units
        self._handling = Handling(plan.problem, rules)
        self._labels: dict[str, list[str]] = {}
        #: The distinct loads of each stage.
        self.stages: list[list[Section]] = []
        keys = _box_keys(plan.problem.boxes)
        *early, last = plan.stages
        for stage in early:
            self.stages.append(list(_sections(stage, stage.summary, "Pallet", keys)))
            keys = keys | _pallet_keys(self.stages[-1], last, len(keys))
        self.stages.append(list(_sections(last, plan.summary, "Container", keys)))
        #: Those of all the stages, in order.
        self.sections = [section for stage in self.stages for section in stage]

    def handling(self, key: Key) -> list[str]:
        """Return the labels that the rules give a type of box or a built pallet."""
        if (box := key.box).id not in self._labels:
            rules = self._handling
            self._labels[box.id] = (
                rules.of_pallet(box, key.cargo) if key.holds else rules.of_box(box)
            )
        return self._labels[box.id]

    def headline(self) -> str:
        """Return what is packed in what, in one line."""
        summary = self.plan.summary
        if not self.sections:
            return "Nothing is packed"
        packed = f"{summary.boxes:,} of " if summary.unpacked else ""
        text = packed + plural(summary.boxes + summary.unpacked, "box", "boxes")
        if self.plan.pallets:
            text += f" on {plural(len(self.plan.pallets), 'pallet')}"
        containers = plural(len(self.plan.loads), "container")
        return f"{text} in {containers}, {summary.utilisation:.1%} full"
