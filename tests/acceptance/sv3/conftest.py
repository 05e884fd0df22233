import functools

import pytest

from tests.acceptance.sv3.script import Script


@pytest.fixture
def script(servoloom, tmp_path):
    """`script({"P05.12": 0}, rig="vertical")` begins a scenario."""
    return functools.partial(Script, servoloom, tmp_path)
