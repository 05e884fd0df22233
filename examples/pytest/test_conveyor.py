import pytest

from conftest import Machine
from conveyor import Conveyor, DriveError


@pytest.mark.parametrize("speed_rpm", [600, -300])
def test_the_shaft_turns_as_told(machine: Machine, speed_rpm: int) -> None:
    Conveyor(machine.modbus_port).run_at(speed_rpm)
    machine.step(0.5)
    assert machine.shaft()["speed_rpm"] == pytest.approx(speed_rpm, abs=3)


def test_a_jam_is_reported(machine: Machine) -> None:
    conveyor = Conveyor(machine.modbus_port)
    conveyor.run_at(600)
    machine.fault("jam")
    machine.step(5.0)
    with pytest.raises(DriveError, match="alarm 630"):
        conveyor.run_at(600)
