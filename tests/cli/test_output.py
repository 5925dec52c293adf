"""Tables for people hold all that they are given."""

import io
from contextlib import redirect_stdout

import pytest
from hypothesis import given
from hypothesis import strategies as st

from livexva_cli.output import print_table

WORDS = st.builds(str.__mul__, st.text("aZ9[/]:限é", min_size=1, max_size=8), st.sampled_from([1, 30, 700]))


def printed(rows, header=("limit", "comment", "amount")):
    with redirect_stdout(io.StringIO()) as out:
        print_table("", header, rows, 2)
    return out.getvalue().splitlines()


@given(st.lists(st.lists(WORDS, min_size=3, max_size=3), min_size=1, max_size=4))
def test_no_cell_is_cut_however_wide(rows):
    header, _, *lines = printed(rows)
    assert header.split() == ["limit", "comment", "amount"]
    assert [line.split() for line in lines if line] == rows


@pytest.mark.parametrize(
    ("comment", "shown"),
    [("a\tb\tc", r"a\tb\tc"), ("a\r\nb", r"a\r\nb"), ("\x1b[2Ja", r"\x1b[2Ja"), ("a\u2028b", r"a\u2028b")],
)
def test_control_characters_are_spelled_out(comment, shown):
    assert printed([["L", comment, "5"]])[2].split() == ["L", shown, "5"]


def test_a_long_last_cell_does_not_pad_the_other_rows():
    assert printed([["tick", "EURUSD"], ["acknowledge", "x" * 2000]], ["kind", "what"])[2] == "tick          EURUSD"
