"""Pictures of patterns, in the core's formats."""

import re
from collections.abc import Iterator, Sequence

import attrs

from cubeout import Format, InputError, Problem, Registry
from cubeout_warehouse.matrix import Capacities, patterns_of, with_patterns
from cubeout_warehouse.wording import counted, quoted, unknown

#: Enough of an id to know a file by, and short enough for two to make a name on any system.
_NAME_LETTERS = 30


def format_for(ending: str, registry: Registry) -> Format:
    """Return the format that writes plans to files whose names end in `ending`."""
    able = [each for each in registry.formats.values() if type(each).write is not Format.write]
    for each in able:
        if ending.lower().endswith(tuple(each.suffixes)):
            return each
    known = sorted({suffix for each in able for suffix in each.suffixes})
    raise InputError(f"{ending}: no format has this suffix. Known: {', '.join(known)}.")


def narrowed(problem: Problem, boxes: Sequence[str], rooms: Sequence[str]) -> Problem:
    """Return the problem with only the types named, where any are."""
    for flag, wanted, known in (
        ("box", boxes, [box.id for box in problem.boxes]),
        ("compartment", rooms, [room.id for room in problem.containers]),
    ):
        for name in wanted:
            if name not in known:
                raise InputError(f"--{flag}: {unknown(name, f'{flag} type', known)}")
    return attrs.evolve(
        problem,
        boxes=[box for box in problem.boxes if not boxes or box.id in boxes],
        containers=[room for room in problem.containers if not rooms or room.id in rooms],
    )


def part_of(matrix: Capacities, boxes: Sequence[str], rooms: Sequence[str]) -> Capacities:
    """Return the matrix with only the types named, where any are."""
    problem = narrowed(matrix.problem, boxes, rooms)
    pairs = [(box.id, room.id) for box in problem.boxes for room in problem.containers]
    counts = {pair: matrix.counts[pair] for pair in pairs}
    part = Capacities(problem, counts, proven=matrix.proven.intersection(pairs))
    return with_patterns(part, patterns_of(matrix))


def draw_only(matrix: Capacities, path: str, writer: Format) -> bytes | str:
    """Return the picture of a matrix's only pattern."""
    if len(matrix.counts) > 1:
        raise InputError(
            f"{path}: a picture shows one pattern, and there are "
            f"{counted(len(matrix.counts), 'pair')}. Choose one with --box and --compartment, "
            "or draw them all with --pictures FOLDER or in an .html file."
        )
    [(pair, count)] = matrix.counts.items()
    if not count:
        raise InputError(f"{path}: {quoted(pair[0])} does not fit in {quoted(pair[1])}")
    return writer.write(matrix.pattern(*pair))


def draw_all(matrix: Capacities, suffix: str, writer: Format) -> Iterator[tuple[str, bytes | str]]:
    """Yield a distinct file name and a picture for each pair that fits."""
    taken: set[str] = set()
    for pair, count in matrix.counts.items():
        if not count:
            continue
        name = stem = "_in_".join(re.sub(r"[^\w-]", "_", each[:_NAME_LETTERS]) for each in pair)
        copy = 1
        while name.casefold() in taken:
            copy += 1
            name = f"{stem}.{copy}"
        taken.add(name.casefold())
        yield name + suffix, writer.write(matrix.pattern(*pair))
