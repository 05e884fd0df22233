import pytest

from tests.support.installed import make


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """A staged installation, which tests only read."""
    return make("install", tmp_path_factory.mktemp("staged"))
