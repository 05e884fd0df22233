from tests.acceptance.aimotor.script import script_fixture
from tests.acceptance.b1e.bench import ONE_TO_ONE

script = script_fixture("b1e", ONE_TO_ONE)
