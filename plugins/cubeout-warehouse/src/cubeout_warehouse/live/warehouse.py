"""A live warehouse."""

import datetime
import os
import sqlite3
from collections.abc import Iterable, Mapping
from itertools import product
from pathlib import Path
from typing import Self, TypeVar

import attrs

from cubeout import Box, Container, InputError, Problem, Registry
from cubeout_warehouse.allocation import costs_of, existing_of
from cubeout_warehouse.checks import check_pairs, checked_counts
from cubeout_warehouse.live import catalogue, database, ledger
from cubeout_warehouse.live.moves import pick, put_away
from cubeout_warehouse.live.records import Booking, Status
from cubeout_warehouse.matrix import Capacities, with_patterns
from cubeout_warehouse.patterns import Patterns
from cubeout_warehouse.wording import quoted

_Type = TypeVar("_Type", Box, Container)
#: As long as an id may be.
_LONGEST_REFERENCE = 200


def _reference(value: str | None) -> str | None:
    if value is None:
        return None
    text = value.strip() if isinstance(value, str) else ""
    if not 0 < len(text) <= _LONGEST_REFERENCE or not text.isprintable():
        rule = f"must be 1 to {_LONGEST_REFERENCE} printable characters"
        raise InputError(f"reference: {quoted(value)} {rule}")
    return text


def _day(value: datetime.date | None) -> datetime.date:
    if value is None:
        return datetime.date.today()
    if not isinstance(value, datetime.date):
        raise InputError(f"date: {quoted(value)} is not a datetime.date")
    return datetime.date(value.year, value.month, value.day)


def _new_types(given: Iterable[_Type], known: Iterable[_Type], what: str) -> list[_Type]:
    """Return the types that are new. One that is known must be the same in all but quantity."""
    recorded = {each.id: each for each in known}
    new = []
    for each in given:
        if each.id not in recorded:
            new.append(each)
        elif attrs.evolve(each, quantity=recorded[each.id].quantity) != recorded[each.id]:
            raise InputError(
                f"{what} {quoted(each.id)}: the warehouse has this id with other sizes or rules, "
                "and a type cannot change; give the new one another id"
            )
    return new


class Warehouse:
    """A warehouse with numbered compartments and a ledger, in one SQLite file.

    It holds nothing open: each method is one transaction, which happens whole or not at all. Any
    number of threads and processes may use one file. Every refusal is an InputError.

    Parameters
    ----------
    path
        A file that :meth:`create` made. A foreign or newer one is refused untouched.
    cache, registry
        As for :func:`capacities`: they serve new types, and pictures of patterns.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        *,
        cache: str | os.PathLike[str] | None = None,
        registry: Registry | None = None,
    ) -> None:
        self.path = Path(path)
        self._cache, self._registry = cache, registry
        with database.transaction(self.path):
            pass

    @classmethod
    def create(
        cls,
        path: str | os.PathLike[str],
        capacities: Capacities,
        objective: str = "count",
        *,
        cache: str | os.PathLike[str] | None = None,
        registry: Registry | None = None,
    ) -> Self:
        """Make an empty warehouse in a new file. The boxes' quantities are ignored.

        Compartments are numbered from 1 in the order of their types, each of which needs a
        quantity. Receipts minimise `objective`, as :func:`allocate` does.
        """
        if not isinstance(capacities, Capacities):
            raise InputError(f"create needs Capacities, not a {type(capacities).__name__}")
        costs_of(capacities.problem, objective)

        def fill(connection: sqlite3.Connection) -> None:
            catalogue.write_settings(connection, capacities, objective)
            catalogue.write_types(connection, capacities)
            catalogue.add_compartments(connection, existing_of(capacities.problem))

        database.create(Path(path), fill)
        return cls(path, cache=cache, registry=registry)

    def _patterns(self, connection: sqlite3.Connection, problem: Problem) -> Patterns:
        settings = catalogue.read_settings(connection)
        strategy, options = settings["strategy"], settings["options"]
        return Patterns(problem, strategy, options, self._cache, self._registry)

    def capacities(self) -> Capacities:
        """Return its types, with the numbers of its compartments, and their capacities."""
        with database.transaction(self.path) as connection:
            problem = catalogue.read_problem(connection, self._registry)
            matrix = catalogue.read_matrix(connection, problem)
            if catalogue.read_settings(connection)["figures_only"]:
                return matrix
            return with_patterns(matrix, self._patterns(connection, problem))

    def add(
        self,
        boxes: Iterable[Box] = (),
        compartments: Iterable[Container] = (),
        *,
        counts: Mapping[tuple[str, str], int] | None = None,
    ) -> range:
        """Add box types and empty compartments, and return the numbers of the new compartments.

        Parameters
        ----------
        boxes
            Box types, in the warehouse's units. One that it already has is passed over.
        compartments
            Compartment types, new or known. `quantity` more of each are added.
        counts
            Capacities by ``(box id, compartment id)``, for new pairs that are not to be worked out.
        """
        boxes, compartments = list(boxes), list(compartments)
        with database.transaction(self.path, write=True) as connection:
            old = catalogue.read_problem(connection, self._registry)
            problem = attrs.evolve(
                old,
                boxes=[*old.boxes, *_new_types(boxes, old.boxes, "box")],
                containers=[
                    *old.containers,
                    *_new_types(compartments, old.containers, "compartment"),
                ],
            )
            check_pairs(len(problem.boxes), len(problem.containers))
            costs_of(problem, catalogue.read_settings(connection)["objective"])
            more = existing_of(attrs.evolve(old, containers=compartments)) if compartments else {}
            known = {**(counts or {}), **catalogue.read_matrix(connection, old).counts}
            pairs = product(problem.boxes, problem.containers)
            new = {(b.id, c.id): (b, c) for b, c in pairs if (b.id, c.id) not in known}
            found = self._patterns(connection, problem).counts(list(new.values())) if new else []
            known.update(zip(new, (count.boxes for count in found), strict=True))
            proven = frozenset(pair for pair, count in zip(new, found, strict=True) if count.proven)
            catalogue.write_types(connection, Capacities(problem, known, proven=proven))
            return catalogue.add_compartments(connection, more)

    def receive(
        self,
        quantities: Mapping[str, int],
        *,
        reference: str | None = None,
        date: datetime.date | None = None,
        preview: bool = False,
    ) -> Booking:
        """Book a delivery, and return its put-away list. One that does not fit is refused whole.

        Parameters
        ----------
        quantities
            The boxes, by id.
        reference
            The delivery's reference. If it is booked already, with the same quantities, that
            booking is returned and nothing changes; with others, it is refused.
        date
            The day of the delivery; today by default.
        preview
            Make the list, and book nothing.
        """
        return self._book("receipt", quantities, _reference(reference), _day(date), preview)

    def issue(
        self,
        quantities: Mapping[str, int],
        *,
        reference: str | None = None,
        date: datetime.date | None = None,
        preview: bool = False,
    ) -> Booking:
        """Book an order, and return its pick list. One for more than the stock is refused whole.

        The parameters are those of :meth:`receive`.
        """
        return self._book("issue", quantities, _reference(reference), _day(date), preview)

    def _book(
        self,
        kind: str,
        quantities: Mapping[str, int],
        reference: str | None,
        date: datetime.date,
        preview: bool,
    ) -> Booking:
        with database.transaction(self.path, write=not preview) as connection:
            problem = catalogue.read_problem(connection, self._registry)
            given = checked_counts(quantities, {box.id for box in problem.boxes}, "box")
            wanted = {box: count for box, count in given.items() if count}
            if not wanted:
                raise InputError(f"the {kind} has no boxes: no quantity is above 0")
            for earlier in ledger.read_bookings(connection, kind=kind, reference=reference):
                if earlier.quantities != wanted:
                    raise InputError(
                        f"the reference {quoted(reference)} is already booked, as entry "
                        f"{earlier.entry} of {earlier.date}, with other quantities"
                    )
                return attrs.evolve(earlier, repeated=True)
            compartments = ledger.read_compartments(connection)
            if kind == "issue":
                moves = pick(compartments, wanted)
            else:
                objective = catalogue.read_settings(connection)["objective"]
                matrix = catalogue.read_matrix(connection, problem)
                moves = put_away(compartments, wanted, matrix, objective)
            draft = Booking(
                kind=kind, entry=None, reference=reference, date=date, moves=tuple(moves)
            )
            entry = None if preview else ledger.book(connection, draft)
        walk = tuple(sorted(moves, key=lambda move: move.compartment))
        return attrs.evolve(draft, entry=entry, moves=walk)

    def status(self) -> Status:
        """Return the stock, and what is in each compartment."""
        with database.transaction(self.path) as connection:
            problem = catalogue.read_problem(connection, self._registry)
            compartments = ledger.read_compartments(connection)
        stock = {box.id: 0 for box in problem.boxes}
        for one in compartments:
            if one.box is not None:
                stock[one.box] += one.boxes
        return Status(problem=problem, stock=stock, compartments=tuple(compartments))

    def ledger(self) -> list[Booking]:
        """Return every receipt and issue, the oldest first."""
        with database.transaction(self.path) as connection:
            return list(ledger.read_bookings(connection))

    def weekly_stocks(self) -> dict[str, dict[str, int]]:
        """Return the stocks that :func:`procure` takes, by ISO week, such as "2026-W07".

        A week that has a receipt has each box type's greatest stock just after one.
        """
        with database.transaction(self.path) as connection:
            return ledger.weekly_stocks(connection)
