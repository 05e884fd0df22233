import pytest

from tests.acceptance.cs.bench import BY_BUS


@pytest.fixture
def cs(serve):
    """A drive with these values stored, whose inputs come from register 305."""
    return lambda rig=None, **values: serve(model="cs", rig=rig, set=BY_BUS | values)
