"""Filltype I: the carton that fills a container with the most of one item."""

from cubeout import InputError
from cubeout_filltype.blocks import Block, fullest
from cubeout_filltype.cartons import catalogue, catalogues, enters, todays
from cubeout_filltype.layers import Layer, Pattern, is_free
from cubeout_filltype.plans import Stowed, plan_of
from cubeout_filltype.results import Design, Designs, Loading
from cubeout_filltype.scale import Scale
from cubeout_filltype.study import Item, Study


def _current(item: Item, scale: Scale, free: bool) -> Loading | None:
    """Return the load of today's carton, which has no cartons if that does not go in."""
    carton = todays(item, scale)
    if carton is None:
        return None
    blocks = fullest(catalogue([carton]), scale.room, scale, free) if enters(carton, scale) else []
    return (blocks[0] if blocks else Block(carton, 0, Layer(0, list))).loading(scale)


def design(study: Study, pattern: Pattern = "free", *, runners_up: int = 5) -> Designs:
    """Return, for each item, the carton and the load that put the most of it in one container.

    Parameters
    ----------
    study
        The container, the limits of a carton and the items.
    pattern
        "strips" lays cartons in straight strips, as the thesis does. "free" takes the best layer
        that :func:`cubeout.best_layer` finds, and never carries less.
    runners_up
        How many of the next best cartons to report.

    Returns
    -------
    Designs
        The best carton for each item, and a plan of their loads.

    Raises
    ------
    cubeout.InputError
        Some item can have no carton. The message names the limit.

    Examples
    --------
    >>> import cubeout, cubeout_filltype as filltype
    >>> study = cubeout.read_record("docs/examples/filltype-design.json", filltype.Study)
    >>> first = filltype.design(study, "strips").items[0]
    >>> first.best.carton.items * first.best.cartons > 0
    True
    """
    if not isinstance(runners_up, int) or runners_up < 0:
        raise InputError(f"runners_up: {runners_up!r} must be a whole number, 0 or more")
    free, scale = is_free(pattern), Scale(study)
    designs, loads = [], []
    for item, cartons in catalogues(study.items, scale):
        best, *others = fullest(cartons, scale.room, scale, free, 1 + runners_up)
        loads.append([Stowed(item.id, best, *scale.origin)])
        designs.append(
            Design(
                id=item.id,
                best=best.loading(scale),
                current=_current(item, scale, free),
                runners_up=tuple(block.loading(scale) for block in others),
            )
        )
    return Designs(items=tuple(designs), plan=plan_of(loads, scale))
