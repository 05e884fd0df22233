import pytest

from tests.acceptance.wise_mini.bench import player


@pytest.fixture
def play(servoloom, tmp_path):
    """Plays steps, or lists of them, as a scenario that must pass."""
    return player(servoloom, tmp_path)
