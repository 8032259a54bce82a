"""Users' text is shown, never obeyed."""

from xml.etree import ElementTree
from xml.sax.saxutils import escape

from hypothesis import example, given
from hypothesis import strategies as st

from cubeout import legible


@given(st.text(st.characters()))
@example("\x1b[2J\r\n\x85\u2028\ud800\uffff")
def test_any_text_becomes_one_line_that_xml_can_hold(text):
    shown = legible(text)
    assert len(shown.splitlines()) <= 1
    assert (ElementTree.fromstring(f"<a>{escape(shown)}</a>".encode()).text or "") == shown


def test_letters_of_any_script_stay_and_a_reversal_does_not():
    assert legible("bär\xa0箱 \u200c\u202eab") == "bär\xa0箱 \u200c\\u202eab"
