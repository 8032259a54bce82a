"""Users' text, made safe to show."""

import re

#: What a terminal would act on, what XML or UTF-8 forbids, and what would break a line or reverse
#: the text that follows. Joiners and special spaces stay, as many scripts need them.
_UNSEEN = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def legible(text: str) -> str:
    r"""Return text with its control characters written as escapes, for a terminal or a picture.

    Markup is left as it is: in HTML or XML, escape that too.

    Parameters
    ----------
    text
        An id, or any other text that came from a user.

    Returns
    -------
    str
        One line, which is shown and never obeyed.

    Examples
    --------
    >>> from cubeout import legible
    >>> print(legible("tea\x1b[2J\n"))
    tea\x1b[2J\n
    """
    return _UNSEEN.sub(lambda found: found[0].encode("unicode_escape").decode(), text)
