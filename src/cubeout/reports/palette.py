"""The colour and the mark that tell box types apart."""

import colorsys
from functools import lru_cache

#: Light enough for dark lettering. Neighbours differ in lightness as well as in hue.
_CHOSEN = (
    "#6ea8e0",
    "#f4a950",
    "#6cc4a1",
    "#e8817b",
    "#b39ddb",
    "#f2d661",
    "#7fd4e4",
    "#c49a76",
    "#f2a9cf",
    "#aacb63",
    "#8f9be8",
    "#cf86c4",
)
#: No type of box is grey.
OBSTACLE = "#8a939d"
#: Turning by the golden angle keeps each new hue far from those just before it.
_GOLDEN_TURN = 0.381966


def colour(index: int) -> str:
    """Return the colour of the type with this index, as "#rrggbb"."""
    if index < len(_CHOSEN):
        return _CHOSEN[index]
    lightness = (0.62, 0.72, 0.8)[index % 3]
    return _code(*colorsys.hls_to_rgb(index * _GOLDEN_TURN % 1, lightness, 0.55))


def letters(index: int) -> str:
    """Return the mark of the type with this index: A to Z, then AA, as spreadsheets count."""
    ahead, last = divmod(index, 26)
    return (letters(ahead - 1) if ahead else "") + chr(ord("A") + last)


def channels(code: str) -> tuple[float, ...]:
    """Return a colour's red, green and blue, from 0 to 1."""
    return tuple(byte / 255 for byte in bytes.fromhex(code[1:]))


@lru_cache(maxsize=1024)
def shaded(code: str, light: float) -> str:
    """Return a colour darker, for `light` below 1, or paler, up to white at 2."""
    return _code(
        *(
            part * light if light <= 1 else part + (1 - part) * (light - 1)
            for part in channels(code)
        )
    )


def _code(*parts: float) -> str:
    return "#" + bytes(round(part * 255) for part in parts).hex()
