"""Instruction counts and sizes repeat exactly, so they are held like any other behaviour."""

import pytest

from tools.board.bench import BUDGETS, check_method, measure
from tools.board.emulator import BoardError


def test_the_image_keeps_its_four_budgets():
    figures = measure()
    assert {name: figures[name] for name in BUDGETS if not 0 < figures[name] <= BUDGETS[name]} == {}


@pytest.mark.parametrize("counted", [0, 19_999, 20_003, 40_000])
def test_a_miscounted_loop_fails_the_benchmark(counted):
    with pytest.raises(BoardError, match="the method is off"):
        check_method(20_000, counted)
