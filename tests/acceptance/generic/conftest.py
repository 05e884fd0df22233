import pytest

from tests.acceptance.generic.axis402 import Axis


@pytest.fixture
def generic(serve):
    """Starts a generic drive: `generic(rig="belt")`."""

    def start(**options):
        axis = Axis(serve(model="generic", **options))
        axis.step(0.002)
        return axis

    return start
