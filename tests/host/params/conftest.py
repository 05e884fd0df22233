import functools

import pytest

from tests.support.params import Station


@pytest.fixture
def station(serve, tmp_path):
    """Serves a model on one link: `station("cs", "slcan", count=2)`."""
    return functools.partial(Station, serve, tmp_path)
