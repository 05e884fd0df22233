from tests.acceptance.aimotor.script import script_fixture

script = script_fixture("aimotor")
