"""A master's mistakes that real drives do not forgive: each has its effect, and its log line.

The codes are those of ETG.1000.6 and CiA 301.
"""

import pytest

from examples.ecmaster.coe import EMERGENCY, SDO_HEADER, SDO_REQUEST, SDO_RESPONSE, UPLOAD
from tests.support.ethercat import INPUTS, OUTPUTS, SdoAbort, State, StateRefused

INVALID_OUTPUT_CONFIGURATION = 0x001D
INVALID_INPUT_CONFIGURATION = 0x001E
NO_VALID_OUTPUTS = 0x0019
WRONG_STATE = 0x08000022
SUB_INDEX_0_MUST_BE_0 = 0x06010003


def refusal_of(line, state):
    with pytest.raises(StateRefused) as refused:
        line.slaves[0].request(state)
    return refused.value.code


def abort_of(slave, index, sub, value):
    with pytest.raises(SdoAbort) as aborted:
        slave.write(index, sub, value)
    return aborted.value.code


@pytest.mark.parametrize("number, code", [
    (OUTPUTS, INVALID_OUTPUT_CONFIGURATION), (INPUTS, INVALID_INPUT_CONFIGURATION)])
def test_a_sync_manager_must_be_as_long_as_its_mapping(ethercat, number, code):
    line = ethercat()
    line.map()
    slave = line.slaves[0]
    size = (slave.outputs if number == OUTPUTS else slave.inputs).size
    slave.set_length(number, size + 2)
    assert refusal_of(line, State.SAFEOP) == code
    assert slave.status()[0] == State.PREOP
    told = line.log.splitlines()
    assert any(f"SM{number}" in t and f" {size + 2} " in t and f" {size}" in t for t in told)


def test_a_master_that_trusts_the_sii_after_remapping_is_refused(ethercat):
    line = ethercat()
    line.slaves[0].remap(OUTPUTS, 0x1600, [0x60400010])
    line.map(from_sii=True)
    assert refusal_of(line, State.SAFEOP) == INVALID_OUTPUT_CONFIGURATION


def test_a_drive_that_needs_dc_does_not_run_free(ethercat):
    line = ethercat(model="sv3")
    with pytest.raises(StateRefused):
        line.to_op(dc=False)
    assert "SYNC0" in line.log


def test_op_is_not_reached_while_no_outputs_flow(ethercat):
    line = ethercat()
    line.to_safeop(dc=False)
    line.slaves[0].order(State.OP)
    assert line.slaves[0].status() == (State.SAFEOP, 0)
    assert "OP waits for outputs" in line.log
    line.server.step(10)  # the longest that ETG.2000 has a master wait
    assert line.slaves[0].status() == (State.SAFEOP, NO_VALID_OUTPUTS)


def test_the_mapping_cannot_change_while_process_data_runs(ethercat):
    line = ethercat()
    line.to_safeop()
    assert abort_of(line.slaves[0], 0x1C12, 0, 0) == WRONG_STATE
    assert "1C12" in line.log and "PREOP" in line.log.upper()


def test_an_entry_cannot_change_until_its_list_is_emptied(ethercat):
    line = ethercat()
    slave = line.slaves[0]
    slave.write(0x1C12, 0, 0)
    assert abort_of(slave, 0x1600, 1, 0x60400010) == SUB_INDEX_0_MUST_BE_0
    assert "1600" in line.log


def test_an_emergency_comes_ahead_of_an_sdo_answer(ethercat):
    line = ethercat(model="sv3")
    line.server.fault("encoder-cable")
    line.server.step(0.1)
    coe = line.slaves[0].coe
    coe.send(SDO_REQUEST, SDO_HEADER.pack(UPLOAD, 0x603F, 0) + bytes(4))
    assert coe.fetch()[0] == EMERGENCY
    service, answer = coe.fetch()
    assert service == SDO_RESPONSE
    assert int.from_bytes(answer[4:6], "little") == coe.emergencies[0].code != 0
    assert line.server.alarm() in line.log


@pytest.mark.parametrize("model", ["generic", "sv3"])
def test_enabling_in_csp_with_a_stale_target_lunges_or_trips(ethercat, model):
    line = ethercat(model=model)
    line.to_op()
    axis = line.axis()
    axis[0x6060] = 8
    axis.command(0x06, "ready to switch on")
    axis[0x607A] = axis[0x6064] + 2**23
    start_rev = line.server.shaft()["position_rev"]
    axis[0x6040] = 0x0F
    line.cycle(600)
    lunged = abs(line.server.shaft()["position_rev"] - start_rev) > 0.5
    assert lunged or axis.state == "fault"
    assert "stale target" in line.log


def test_quick_stop_passes_through_its_own_state(ethercat):
    line = ethercat()
    line.to_op()
    axis = line.axis()
    axis[0x605A] = 2  # on the quick stop ramp, and then disabled
    axis.enable()
    for cycle in range(200):
        axis[0x607A] += 10 * cycle
        line.cycle()
    axis[0x6040] = 0x02
    states = []
    axis.run_until(lambda: states.append(axis.state) or axis.state == "switch on disabled")
    assert list(dict.fromkeys(states)) == [
        "operation enabled", "quick stop active", "switch on disabled"]
    assert "quick stop" in line.log.lower()
