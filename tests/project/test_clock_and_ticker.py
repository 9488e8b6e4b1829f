"""examples/clock_and_ticker.py on every board's wiring."""

import time
from itertools import groupby

import pytest
from project.test_examples import on_each_board, watch

from rigs.eye import drawn, scrolled

pytestmark = pytest.mark.sampled(1)


@on_each_board
def test_clock_and_ticker(board, monkeypatch):
    minutes = iter([59] * 20)
    monkeypatch.setattr(time, "localtime", lambda: (2026, 1, 1, 9, next(minutes, 0), 0, 3, 1, 0))
    pictures = watch(board, "clock_and_ticker", True, MESSAGES=("ü", "2°"), SPEED=40).pictures()
    clocks = [{(x, y) for x, y in each if x < 23} for each in pictures]
    texts = [{(x - 23, y) for x, y in each if x >= 23} for each in pictures]
    assert [each for each, _ in groupby(filter(None, clocks))] == [
        drawn("09:59", 0, 32),
        drawn("09:00", 0, 32),
    ]
    assert all(clocks[1:])
    moving = [each for each, _ in groupby(filter(None, texts))]
    assert moving == scrolled("ü", 9) + scrolled("2°", 9)
