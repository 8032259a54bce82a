"""A way in which a plan breaks a rule."""

import attrs


@attrs.frozen
class Violation:
    """One broken rule.

    Parameters
    ----------
    rule
        The rule's name, such as "overlap" or "min_support".
    message
        What is wrong, with the values.
    load
        The index of the load in the plan, if one load is at fault.
    placements
        The indexes, in that load, of the placements at fault.
    """

    rule: str
    message: str
    load: int | None = None
    placements: tuple[int, ...] = ()

    def __str__(self) -> str:
        where = "" if self.load is None else f"loads[{self.load}]"
        if self.placements:
            where += f".placements[{', '.join(map(str, self.placements))}]"
        return f"{self.rule}: {where}{': ' if where else ''}{self.message}"
