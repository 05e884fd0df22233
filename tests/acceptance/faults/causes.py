"""A real cause for each alarm that has one, but for those of the table in manuals.py."""

from typing import Callable, NamedTuple

from tests.acceptance.faults.deeds import (
    ASKS_FOR_DC, BAD_CYCLE, BAD_MAILBOX, BOOTSTRAP, DISMISSED, FLAT_BATTERY, GUARDING_LOST,
    HEARTBEAT_LOST, JAMMED, LAGGING, LEFT_OP, OVERHAULED, RPDO_LOST, SHORT_RPDO, SHORT_WATCHDOG,
    SYNC0_STOPPED, SYNC_LOST, UNHEARD, WITHOUT_DC, before_safeop, enable_again, fault, frame, hold,
    home, in_op, jog, load, move_by, near_the_last_turn, nothing, order, overlong, pulses, put,
    register, rewrite_often, run, spoil_sii, stored, switch, sync0, sync_manager, then, wait)
from tests.support.ethercat import INPUTS, OUTPUTS, Register, State


class Cause(NamedTuple):
    deed: Callable = nothing
    settings: dict = {}
    bus: str | None = None
    rig: str | None = None  # a name, or the text of a file
    past: Callable | None = None  # fills the state folder


def setting(settings, **more):
    return Cause(nothing, settings, **more)


def ethercat(deed, settings={}):
    return Cause(deed, settings, "ethercat")


def canopen(deed):
    return Cause(deed, {}, "canopen")


def overflow(settings):
    return Cause(run(600), settings, past=near_the_last_turn)


FLYWHEEL = "load: {inertia_ratio: 30}"
HARD_STOP = then(run(3000), wait(1), fault("regen-open"), put({"60FF": 0}))
SWAPPED_AT_SPEED = then(run(4000), wait(1), fault("phase-swap"))
SINGLE_TURN = "encoder: {kind: single-turn}"

GENERIC = {
    "F02": Cause(JAMMED, {"protection.overcurrent_share": 0.3}),
    "F05": Cause(JAMMED, {"protection.watch_stall": 0, "protection.overload_s": 1}),
    "F06": Cause(JAMMED, {"protection.watch_stall": 0, "protection.watch_overload": 0}),
    "F07": Cause(then(JAMMED, fault("overheat")), {"supply.heatsink_limit_degrees": 150}),
    "F08": Cause(run(600), {"protection.overspeed_rad_s": 50}),
    "F11": Cause(LAGGING, {"6065": 1000}),
    "F13": Cause(FLAT_BATTERY),
    "F14": overflow({"protection.ignore_turns_overflow": 0}),
    "F20": setting({"6075": 9000}),
    "F21": setting({"motor.encoder_kind": 1}, rig=SINGLE_TURN),
    "F22": setting({"gear.maximum_ratio": 0.5}),
    "F23": setting({"terminals.input[1].function": 1}),
    "F26": setting({"modbus.timeout_s": 0.1}),
    "F40": ethercat(LEFT_OP),
    "F41": ethercat(in_op, {"10F1:02": 0}),
    "F50": canopen(HEARTBEAT_LOST),
    "F51": canopen(GUARDING_LOST),
    "F52": canopen(DISMISSED),
    "F53": canopen(SYNC_LOST),
    "F54": canopen(RPDO_LOST),
    "F55": canopen(UNHEARD),
    "F60": Cause(then(fault("phase-swap"), put({"action.tuning": 3}))),
    "F61": Cause(then(fault("jam"), put({"action.tuning": 3}))),
    "F62": Cause(then(fault("jam"), put({"action.tuning": 1})), {"protection.watch_stall": 0}),
    "F70": Cause(JAMMED, {"protection.speed_error_rad_s": 50}),
    "F71": Cause(JAMMED, {"protection.saturation_s": 0.1}),
    "F72": Cause(then(hold, load(1)), {"protection.excursion_turns": 0.001}),
    "F73": Cause(then(hold, fault("mains-loss")), {"stop.mains_loss": 3}),
    "F74": Cause(put({"6060": 1, "6060:00": 3}), {"profile.mode_interval_s": 0.01}),
    "F75": Cause(run(60), {"protection.vibration_pu": 0.3, "gain.inertia_ratio": 30},
                 rig="ballscrew"),
    "W01": Cause(JAMMED, {"protection.watch_stall": 0, "protection.overload_s": 1}),
    "W03": Cause(fault("mains-loss")),
    "W04": Cause(OVERHAULED),
    "W05": setting({"supply.regen_resistor": 1, "supply.external_resistance_ohm": 10}),
    "W06": Cause(switch("DI8")),
    "W07": Cause(switch("DI2")),
    "W08": Cause(switch("DI3")),
    "W09": Cause(home(19), {"homing.timeout_s": 0.1}),
    "W10": Cause(home(19), {"terminals.input[3].function": 0}),
    "W11": Cause(put({"motor.encoder_kind": 0})),
    "W12": Cause(HARD_STOP, {"supply.overvoltage_v": 600}, rig=FLYWHEEL),
    "W13": Cause(past=stored(0x01000A02, 999)),
    "W14": Cause(then(run(4000), put({"operation.energise_s": 1}), enable_again), {"605C": 0}),
    "W15": Cause(then(put({"operation.enable": 1}), pulses(10**6, 200_000)),
                 {"operation.mode": 1, "position.source": 3, "6091:01": 100, "6065": 0}),
    "W20": ethercat(ASKS_FOR_DC),
    "W21": ethercat(BAD_CYCLE),
    "W22": ethercat(BAD_MAILBOX),
    "W23": ethercat(spoil_sii),
    "W30": canopen(SHORT_RPDO),
    "W40": Cause(then(switch("DI2"), switch("DI3"))),
    "W41": Cause(put({"6060": 0, "6040": 6, "6040:00": 15})),
}

LOCAL = {"H02_00": 1, "H03_03": 1}
TURNING = {"H02_00": 0, "H06_03": 600, "H03_03": 1}
PRESSING = {"H02_00": 2, "H07_03": 3000, "H07_19": 6000}
PRESS = then(fault("jam"), put({"H03_03": 1}))

AIMOTOR = {
    "ER.120": setting({"H00_11": 500}),
    "ER.121": Cause(then(jog, switch("DI1")), {"H02_00": 0}),
    "ER.122": setting({"H00_31": 10000}),
    "ER.130": setting({"H03_04": 1}),
    "ER.207": setting(TURNING | {"H00_19": 4000, "H01_03": 100}),
    "ER.500": Cause(load(-0.02), {"H00_15": 1000}),
    "ER.601": Cause(put({"H05_30": 4}), LOCAL | {"H03_04": 31, "H05_35": 100}),
    "ER.605": Cause(then(run(4000), enable_again)),
    "ER.610": Cause(PRESS, PRESSING | {"H0A_04": 3000}),
    "ER.620": Cause(PRESS, PRESSING | {"H0A_04": 10}),
    "ER.640": Cause(then(PRESS, fault("overheat")), PRESSING | {"H01_08": 100, "H01_03": 900}),
    "ER.668": Cause(put({"H05_30": 4}), LOCAL),
    "ER.731": Cause(FLAT_BATTERY),
    "ER.735": overflow({}),
    "ER.900": Cause(put({"H0D_05": 1})),
    "ER.909": Cause(PRESS, PRESSING | {"H0A_04": 10}),
    "ER.920": Cause(OVERHAULED),
    "ER.922": setting({"H02_25": 1, "H02_27": 39}),
    "ER.941": Cause(put({"H02_02": 1})),
    "ER.942": Cause(then(rewrite_often("H06_03", 201), put({"H0C_13": 1}))),
    "ER.950": Cause(switch("DI4"), {"H03_08": 14}),
    "ER.952": Cause(switch("DI4"), {"H03_08": 15}),
    "ER.994": canopen(frame(0x701, [0x7F])),
    "ER.B00": Cause(LAGGING, {"H0A_10": 1000}),
    "ER.B01": Cause(then(wait(0.3), pulses(10**6, 200_000)), LOCAL | {"H05_07": 100}),
    "ER.B03": setting({"H05_09": 0}),
    "ER.D03": setting({"H0C_30": 100}),
    "ER.D04": canopen(HEARTBEAT_LOST),
    "ER.D05": canopen(DISMISSED),
    "ER.D06": canopen(RPDO_LOST),
    "ER.D07": canopen(UNHEARD),
    "ER.D08": canopen(SHORT_RPDO),
    "ER.E01": ethercat(LEFT_OP),
    "ER.E02": ethercat(in_op, {"H0D_43": 0}),
    "ER.E05": ethercat(ASKS_FOR_DC),
    "ER.E06": ethercat(BAD_CYCLE),
    "ER.E07": ethercat(BAD_MAILBOX),
}

PULSED = {"Pn004": 0, "Pn092": 0xFFF}
SERVO_ON = put({"Pn305": 1})

CS = {
    "A.03": Cause(run(600), {"Pn205": 50}),
    "A.05": Cause(then(fault("jam"), SERVO_ON, pulses(10**7, 500_000)),
                  PULSED | {"Pn089": 0, "Pn047": 0}),
    "A.06": Cause(then(fault("jam"), SERVO_ON, pulses(2000, 100_000)),
                  PULSED | {"Pn005": 1, "Pn036": 4}),
    "A.07": setting(PULSED | {"Pn022": 101}),
    "A.10": Cause(fault("encoder-cable"), {"Pn001": 0x2111}),
    "A.15": Cause(HARD_STOP, {"Pn008": 0, "Pn196": 20}, rig="load: {inertia_ratio: 8}"),
    "A.16": Cause(OVERHAULED),
    "A.21": Cause(fault("mains-loss"), {"Pn008": 0x1011}),
    "A.41": Cause(home(19), {"Pn106": 100, "Pn065": 0x7694}),
    "A.42": setting({"Pn001": 0x2612}),
    "A.43": setting({"Pn001": 0x2411}),
    "A.44": Cause(home(19)),
    "A.56": overflow({}),
    "A.57": Cause(FLAT_BATTERY),
    "A.68": Cause(put({"6091:01": 2**31 - 1, "6092:02": 2**31 - 3})),
    "A.69": canopen(HEARTBEAT_LOST),
}

SV3 = {
    "E.018.0": Cause(past=stored(0x0220050E, 501)),  # P05.13 goes up to 500
    "E.019.0": setting({"P00.11": 2000}),
    "E.212.0": Cause(then(fault("phase-swap"), put({"P20.11": 1}))),
    "E.218.0": Cause(put({"P20.02": 1})),
    "E.411.0": setting({"P03.02": 9, "P03.04": 9}),
    "E.413.0": Cause(SWAPPED_AT_SPEED, rig="stage: {rated_current_a: 4.7, peak_current_a: 5}"),
    "E.416.0": Cause(run(600), {"P08.03": 500}),
    "E.417.0": Cause(then(run(4000), enable_again), {"P04.12": 0, "P04.13": 0, "P05.12": 0}),
    "E.418.0": Cause(put({"P20.10": 1, "6040": 6, "6040:00": 15})),
    "E.419.0": Cause(JAMMED, {"P08.16": 0, "P08.17": 0}),
    "E.420.0": Cause(run(1000), {"P13.16": 262144}),
    "E.421.0": setting({"6091:02": 2000}),
    "E.423.0": Cause(LAGGING, {"6065": 1000}),
    "E.424.0": Cause(then(hold, *[move_by(3 * (n + 1)) for n in range(3)]),
                     {"P0A.33": 1, "6065": 2**31}),
    "E.711.0": Cause(then(fault("jam"), put({"P20.10": 1})), {"P08.17": 0}),
    "E.712.0": Cause(then(fault("jam"), put({"P20.11": 1}))),
    "E.917.0": Cause(FLAT_BATTERY),
    "E.919.0": overflow({}),
    "E.B10.0": Cause(JAMMED, {"P08.17": 0, "P08.14": 50}),
    "E.B13.0": Cause(run(60), {"P06.00": 6000, "P06.10": 500}, rig="ballscrew"),
    "E.D15.0": setting({"P05.43": 1, "607D:01": 10, "607D:02": 0}),
    "E.D16.0": setting({"P05.43": 1, "607D:01": 10, "607D:02": 20}),
    "E.D29.0": ethercat(spoil_sii),
    "E.D31.0": ethercat(BAD_CYCLE),
    "A.220.0": Cause(switch("DI1")),
    "A.221.0": Cause(switch("DI2")),
    "A.224.0": Cause(OVERHAULED),
    "A.225.0": Cause(HARD_STOP, rig="load: {inertia_ratio: 5}"),
    "A.226.0": setting({"P02.34": 1, "P02.40": 10}),
    "A.425.0": Cause(home(19), {"P13.49": 10}),
    "A.426.0": Cause(put({"P04.02": 0})),
    "A.427.0": Cause(rewrite_often("P05.13", 210)),
    "A.428.0": setting({"P13.16": 262144}, rig="encoder: {bits: 17}"),
    "A.D35.0": Cause(home(15)),
}

WISE_MINI = {
    "Er13.0": Cause(then(run(600), fault("mains-loss")), {"P05.09": 2000}),
    "Er14.0": Cause(JAMMED, {"P08.04": 20}),
    "Er16.0": Cause(JAMMED, {"P06.62": 0}),
    "Er16.1": Cause(JAMMED, {"P06.57": 50}),
    "Er18.0": Cause(OVERHAULED),
    "Er19.0": Cause(load(-0.6)),
    "Er24.0": Cause(LAGGING, {"P00.14": 1000}),
    "Er24.1": Cause(JAMMED, {"P06.02": 100}),
    "Er26.0": Cause(run(600), {"P05.13": 400}),
    "Er26.1": Cause(run(600), {"P06.15": 400}),
    "Er27.1": setting({"6091:01": 40000}),
    "Er27.3": Cause(then(hold, move_by(3))),
    "Er27.4": Cause(run(5500)),
    "Er29.0": Cause(then(LAGGING, wait(2.2), put({"6040": 15}), move_by(80)),
                    {"P00.14": 0, "P06.62": 0, "P05.21": 1, "P00.13": 50}),
    "Er33.0": setting({"P04.00": 1, "P04.01": 1}),
    "Er33.1": setting({"P04.00": 1, "P04.00@1": 2}),
    "Er33.2": setting({"P04.00": 0x0300}),
    "Er33.3": setting({"P04.02": 0x20}),
    "Er33.4": setting({"P04.08": 0x11}),
    "Er34.0": Cause(then(hold, load(0.2)), {"P00.13": 10, "P05.14": 2}),
    "Er38.0": Cause(switch("DI1"), {"P04.00": 0x414141, "P05.04": 2}),
    "Er40.0": Cause(FLAT_BATTERY),
    "Er41.0": overflow({"P00.15": 0}),
    "Er73.0": setting({"P00.16": 1, "P00.19": 10}),
    "Er75.0": setting({"P06.65": 1}),
    "Er80.0": ethercat(order(State.OP)),
    "Er80.1": ethercat(order(5)),
    "Er80.2": ethercat(BOOTSTRAP),
    "Er80.4": ethercat(in_op, {"P11.40": 0}),
    "Er81.0": ethercat(BAD_CYCLE),
    "Er81.1": ethercat(BAD_MAILBOX),
    "Er81.4": ethercat(SHORT_WATCHDOG),
    "Er81.5": ethercat(WITHOUT_DC),
    "Er81.6": ethercat(before_safeop(lambda stand: stand.slave.write(0x1C33, 1, 0))),
    "Er81.7": ethercat(before_safeop(sync_manager(OUTPUTS, moved=2))),
    "Er85.0": ethercat(before_safeop(sync_manager(INPUTS, longer=2))),
    "Er85.1": ethercat(before_safeop(sync_manager(OUTPUTS, longer=2))),
    "Er85.2": ethercat(then(in_op, fault("link-down")), {"P11.41": 2, "P11.40": 0}),
    "Er85.3": ethercat(spoil_sii),
    "Er87.0": Cause(put({"P12.04": 1})),
    "Er88.0": Cause(then(fault("mains-loss"), wait(0.1), put({"6040": 6, "6040:00": 7}))),
    "Er88.1": Cause(then(hold, put({"6060": 0}))),
    "Er88.2": ethercat(LEFT_OP),
    "Er95.1": setting({"P07.00": 1, "P07.26": 17}),
    "Er95.2": setting({"P07.00": 42}),
    "Er95.3": setting({}, rig=SINGLE_TURN),
    "A0": Cause(JAMMED, {"P06.62": 0}),
    "A1": Cause(OVERHAULED),
    "A6": Cause(run(60), {"P01.01": 6000, "P00.04": 500}, rig="ballscrew"),
}

B1E = {
    "Err13.0": Cause(fault("mains-loss")),
    "Err14.0": Cause(SWAPPED_AT_SPEED, rig="stage: {rated_current_a: 2.8, peak_current_a: 3}"),
    "Err18.0": Cause(OVERHAULED),
    "Err24.0": Cause(then(hold, fault("jam"), move_by(0.1)), {"Pr7.00": 10}),
    "Err26.0": Cause(run(600), {"Pr7.03": 400}),
    "Err27.4": Cause(then(hold, move_by(3))),
    "Err27.6": Cause(then(jog, put({"6040": 6, "6040:00": 15}))),
    "Err33.0": setting({"Pr7.05": 1, "Pr7.06": 1}),
    "Err38.0": Cause(then(switch("SI1", False), switch("SI2", False)), {"Pr0.04": 0}),
    "Err38.1": Cause(then(jog, switch("SI1", False)), {"Pr0.04": 0}),
    "Err41.0": overflow({"Pr0.11": 0}),
    "Err45.0": Cause(FLAT_BATTERY, {"Pr0.11": 0}),
    "Err47.0": setting({"Pr0.11": 0}, rig=SINGLE_TURN),
    "Err80.0": ethercat(order(State.OP)),
    "Err80.1": ethercat(order(5)),
    "Err80.2": ethercat(BOOTSTRAP),
    "Err80.3": ethercat(then(register(Register.PROCESS_DATA_WATCHDOG, 0),
                             before_safeop(sync0(10**6, -10**6)),
                             lambda stand: stand.line.request(State.OP))),
    "Err80.7": ethercat(SYNC0_STOPPED),
    "Err81.0": ethercat(BAD_CYCLE),
    "Err81.1": ethercat(BAD_MAILBOX),
    "Err81.4": ethercat(SHORT_WATCHDOG),
    "Err81.5": ethercat(before_safeop(register(Register.SYNC_ACTIVATION, 7, 1))),
    "Err81.6": ethercat(WITHOUT_DC),
    "Err81.7": ethercat(before_safeop(sync_manager(OUTPUTS, moved=2))),
    "Err85.0": ethercat(overlong(INPUTS, 0x1A00, 0x60640020)),
    "Err85.1": ethercat(overlong(OUTPUTS, 0x1600, 0x607A0020)),
    "Err85.3": ethercat(spoil_sii),
    "Err88.1": Cause(put({"6040": 6, "6040:00": 15})),
    "Err88.2": ethercat(LEFT_OP),
    "Err88.3": setting({"6091:01": 2000}),
    "Err91.1": Cause(then(hold, wait(0.01), put({"6060": 10, "6060:00": 8}))),
    "Err95.0": setting({}, rig="stage: {rated_current_a: 1}"),
}

CAUSES = {"generic": GENERIC, "aimotor": AIMOTOR, "cs": CS, "sv3": SV3, "wise-mini": WISE_MINI,
          "b1e": B1E}
