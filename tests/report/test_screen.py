"""Colour goes only where it is wanted."""

import sys

import pytest

from dueline.report import screen
from dueline.report.screen import BOLD, RED, Segment

LINE = [Segment("Late", BOLD), Segment(" A", RED), Segment(" B", RED), Segment(".")]


@pytest.mark.skipif(sys.platform == "win32", reason="Rich decides what a console of Windows can show")
@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({}, "Late A B.\n"),
        ({"FORCE_COLOR": "1"}, "\x1b[1mLate\x1b[0m\x1b[31m A B\x1b[0m.\n"),
        ({"FORCE_COLOR": "1", "NO_COLOR": "1"}, "\x1b[1mLate\x1b[0m A B.\n"),
        ({"FORCE_COLOR": "1", "TERM": "dumb"}, "Late A B.\n"),
    ],
)
def test_the_environment_decides_on_colour(capsys, monkeypatch, variables, expected):
    for name in ("FORCE_COLOR", "NO_COLOR", "TERM"):
        monkeypatch.setenv(name, variables.get(name, ""))
    screen.write([LINE])
    assert capsys.readouterr().out == expected


def test_a_wide_character_fills_two_cells():
    assert [screen.cell_len(text) for text in ("Rot", "Grün", "白色")] == [3, 4, 4]
