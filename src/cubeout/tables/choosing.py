"""Decides which column holds what, or says why that cannot be known."""

from collections.abc import Sequence

from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import InputError
from cubeout.tables.candidates import WEIGHTS
from cubeout.tables.cargo.figures import choose_figures
from cubeout.tables.cargo.rule_columns import offer_rule_columns
from cubeout.tables.cartons import choose_carton_columns
from cubeout.tables.chooser import Chooser
from cubeout.tables.column_spec import SIDES, ColumnSpec, Settings
from cubeout.tables.columns import Columns
from cubeout.tables.labels import Label
from cubeout.tables.sheet import Cell


def choose_columns(
    labels: list[Label], sample: Sequence[Sequence[Cell]], request: ColumnSpec, settings: Settings
) -> Columns:
    """Return the column of each key that has one. `sample` is the first rows of data."""
    chooser = Chooser(list(labels), sample, request)
    chooser.follow_user(settings)
    chooser.bare_counts()
    if request.record is Box:
        offer_rule_columns(chooser, settings)
        choose_figures(chooser)
    else:
        chooser.sides()
        if request.record is Container:
            choose_carton_columns(chooser)
        chooser.choose(max(WEIGHTS, key=chooser.rank))
        chooser.drop(*WEIGHTS)
    chooser.units()
    for key in request.wanted:
        if key not in SIDES:
            chooser.choose(key)
    chooser.check()
    if chooser.faults:
        raise InputError(*chooser.faults)
    return chooser.columns
