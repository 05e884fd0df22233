"""Any model as one CiA 402 axis on its own bus, worked the same way."""

import math
import re
from dataclasses import dataclass, field, replace

from tests.support.canopen import START
from tests.support.ethercat import INPUTS, OUTPUTS, State

PP, PV, HM, CSP, CSV = 1, 3, 6, 8, 9
SAVE = 0x65766173


@dataclass(frozen=True)
class Family:
    """What differs between the manuals. `settings` give the terminals the functions named here."""

    model: str
    turn: int  # in units
    rated_nm: float
    inertia: tuple  # the key of the inertia ratio, and its raw value for a ratio of 1
    save: dict  # these writes store the parameters
    history: tuple  # the keys of the last records; or one that chooses a record, and one to read
    fault_output: tuple  # its name, and whether it conducts in a fault
    brake_output: str
    settings: dict = field(default_factory=dict)
    bus: str = "ethercat"
    speed_mode: int = PV
    position_mode: int = CSP
    node_id: int = 1


FAMILIES = {
    "generic": Family(
        "generic", 2**17, 1.27, ("gain.inertia_ratio", 1), {"1010:01": SAVE},
        ("protection.history_index", "signal.history.number"), ("DO2", True), "DO3",
        {"terminals.output[2].function": 5}),
    "aimotor": Family(
        "aimotor", 2**17, 1.27, ("H08_15", 100), {"H0C_13": 1}, ("H0B_33", "H0B_34"),
        ("DO2", True), "DO3", {"H02_00": 9, "H04_04": 9, "H0A_02": 1, "H05_07": 1, "H05_09": 1}),
    "cs": Family(
        "cs", 2**15, 1.3, ("Pn053", 100), {"Pn087": 123}, ("Fn000_0", "Fn000_1", "Fn000_2"),
        ("DO4", False), "DO3", {"Pn004": 0xF, "Pn074": 1, "Pn009": 1}, "canopen",
        position_mode=PP),
    "sv3": Family(
        "sv3", 2**20, 2.39, ("P06.10", 100), {"P05.13": 249}, ("P21.30", "P21.31"), ("DO3", True),
        "DO1", {"P04.02": 1}),
    "wise-mini": Family(
        "wise-mini-2", 2**23, 2.39, ("P00.04", 100), {"1010:01": SAVE},
        ("P10.81", "P10.82", "P10.83"), ("DO1", False), "DO2",
        {"P04.08": 0x010101, "P04.09": 0x030303}),
    "b1e": Family(
        "b1e", 2**17, 1.27, ("Pr2.00", 100), {"1010:01": SAVE}, (), ("SO3", True), "SO1",
        {"6091:01": 1, "6091:02": 1}, speed_mode=CSV),
}

ON_CANOPEN = {
    "generic": replace(FAMILIES["generic"], bus="canopen"),
    "aimotor": replace(FAMILIES["aimotor"], bus="canopen",
                       settings=FAMILIES["aimotor"].settings | {"H02_00": 8}),
}


class Stand:
    """`stand["6040"] = 6` is a write that takes 1 ms. The rest is the server's."""

    def __init__(self, request, family, settings=None, load_ratio=0, on_bus=True, **options):
        self.family = family
        key, raw = family.inertia
        options |= {"model": family.model,
                    "set": family.settings | {key: raw * load_ratio} | (settings or {})}
        self.line = self.master = None
        if family.bus == "canopen":
            self.master = request.getfixturevalue("canopen")(**options)
            self.node = self.master.node(family.node_id)
            self.server = self.master.server
        elif on_bus:
            self.line = request.getfixturevalue("ethercat")(**options)
            self.slave = self.line.slaves[0]
            self.server = self.line.server
        else:
            self.server = request.getfixturevalue("serve")(
                modbus_rtu=None, modbus_tcp=None, **options)

    def __getattr__(self, name):
        return getattr(self.server, name)

    def __getitem__(self, key):
        return self.read(key)

    def __setitem__(self, key, value):
        self.write(**{key: value})
        self.step(0.001)

    def put(self, values):
        for key, value in values.items():
            self[key] = value

    def offer(self, values):
        """Those that the model has."""
        for key, value in values.items():
            status, answer = self.request("PUT", f"/api/drives/0/params/{key}", {"value": value})
            assert status in (200, 404), answer

    def units_s(self, rpm):
        return round(rpm * self.family.turn / 60)

    def enable(self, mode):
        ramp = min(self.units_s(30_000), 2**31 - 1)
        self.offer({"6083": ramp, "6084": ramp, "6085": ramp, "6081": self.units_s(600)})
        self.put({"6060": mode, "607A": self["6064"], "6040": 0x06})
        self["6040"] = 0x0F
        self.step(0.3)

    def run(self, rpm):
        self.enable(self.family.speed_mode)
        self["60FF"] = self.units_s(rpm)
        self.step(0.3)

    def reset(self):
        for controlword in (0x00, 0x80, 0x00):
            self["6040"] = controlword
        self.step(0.003)

    def start_process_data(self):
        """Of objects that leave the axis to the commands which it has."""
        if self.master:
            self.master.nmt(START)
            return
        self.slave.remap(OUTPUTS, 0x1600, [0x607A0020])
        self.slave.remap(INPUTS, 0x1A00, [0x60410010])
        self.line.to_safeop()
        self.slave.outputs.set((0x607A, 0), self["607A"])
        self.line.request(State.OP)
        self.line.cycle(110)  # past the start of SYNC0

    def take_emergency_codes(self):
        source = self.node if self.master else self.slave.coe
        return [emergency.code for emergency in source.take_emergencies()]

    def history(self):
        keys = self.family.history
        if len(keys) != 2:
            return [self[key] for key in keys]
        numbers = []
        for index in range(1, 4):
            self[keys[0]] = index
            numbers.append(self[keys[1]])
        return numbers

    def raised(self, kind="fault|warning"):
        """The first axis's alarms so far, as {code: the time when it first came}."""
        found = re.findall(rf"\[([\d.]+) s\] drive 0: (?:axis 0: )?(?:{kind}) (\S+): ", self.log)
        return {code: float(time_s) for time_s, code in reversed(found)}

    def wait_for(self, code, limit_s, period_s):
        """Whether it is raised in that time, and ahead of any other fault."""
        for _ in range(round(limit_s / period_s)):
            if code in self.raised() or self.raised("fault"):
                break
            self.step(period_s)
        times_s, faults_s = self.raised(), self.raised("fault").values()
        return code in times_s and times_s[code] <= min(faults_s, default=math.inf)
