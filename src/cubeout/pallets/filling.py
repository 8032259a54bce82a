"""One type of box in one container, under every rule that holds for the two."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from cubeout.constraints.ruleset import RuleSet
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import InputError, UnsupportedError
from cubeout.model.numbers import show
from cubeout.model.placement import Load
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.plugin.registry import Registry, registry_or_default
from cubeout.plugin.settings import binding_constraints
from cubeout.plugin.strategy import unkept
from cubeout.strategies.partition.strategy import PartitionStrategy


def rules_for(
    box: Box,
    container: Container,
    constraints: Mapping[str, Any],
    registry: Registry | None,
    units: Units | None = None,
) -> RuleSet:
    """Return the rules for as many of `box` as fit, or refuse one that patterns cannot keep."""
    endless = attrs.evolve(box, quantity=None, group=None)
    # Named equipment would be converted to the problem's units, and the box would not.
    given = {field.name: getattr(container, field.name) for field in attrs.fields(Container)}
    # Of a rate and of cutting, only the limits bear on a count.
    plain = {"quantity": 1, "max_weight": container.payload, "rate": None, "made_to_size": None}
    if container.price() is None:
        if container.made_to_size:
            raise UnsupportedError(
                f"{show(container.id)} is past its rate's last band until it is cut. Use pack."
            )
        raise InputError(f"{show(container.id)} is past its rate's last band even when empty")
    room = Container(**{**given, **plain})
    problem = Problem([room], [endless], units or Units(), constraints)
    rules = binding_constraints(problem, registry_or_default(registry), part=True)
    if rule := unkept(PartitionStrategy(), rules):
        raise UnsupportedError(f"a count of boxes cannot keep the rule {rule.name}. Use pack.")
    return rules


def verify(
    boxes: Sequence[Box], containers: Sequence[Container], constraints: Mapping[str, Any]
) -> None:
    """Raise InputError if a rule names a box, a tag or a container that is not among these."""
    anywhere = [attrs.evolve(box, containers=None) for box in boxes]
    problem = Problem(containers, anywhere, constraints=constraints)
    binding_constraints(problem, registry_or_default(None))


def confirm(rules: RuleSet, load: Load) -> None:
    """Raise UnsupportedError if a rule in Python refuses a pattern."""
    for violation in rules.objections(load):
        raise UnsupportedError(f"the best pattern breaks the rule {violation.rule}. Use pack.")
