"""A warning about a load that is valid."""

import attrs


@attrs.frozen
class Caution:
    """One thing about a load that breaks no rule, but that a loader would object to.

    Parameters
    ----------
    kind
        One of "off_centre", "void", "out_of_reach", "walled_off", "heavy_on_light" and "unsteady".
    message
        What is wrong, with the figures, as a sentence.
    advice
        What to do about it, as a sentence.
    load
        The index of the load in the plan's `loads`, or in its `pallets` if `on_pallet`.
    placements
        The indexes, in that load, of the boxes concerned.
    on_pallet
        Whether it is about a built pallet of a plan in two stages.
    """

    kind: str
    message: str
    advice: str
    load: int = 0
    placements: tuple[int, ...] = ()
    on_pallet: bool = False

    def __str__(self) -> str:
        where = f"{'pallets' if self.on_pallet else 'loads'}[{self.load}]"
        return f"{self.kind}: {where}: {self.message} {self.advice}"
