"""What each fault must lead to, model-labelled from the manuals' chapters on alarms and stops.

It is not read from the models' tables. Where a manual is silent, it has our reading.
"""

from typing import NamedTuple

COAST, DYNAMIC, POWERED = "coast", "dynamic brake", "under power"
WARNING = None


class Alarm(NamedTuple):
    number: int  # in the history
    error_code: int  # in 603Fh and the emergency
    stop: str | None
    resets: bool = True
    recorded: bool = True


ALARMS = {
    "generic": {  # 605Eh = 2
        "F01": Alarm(1, 0x2320, COAST),
        "F04": Alarm(4, 0x3331, COAST),
        "F09": Alarm(9, 0x7122, COAST),
        "F10": Alarm(10, 0x7121, POWERED),
        "F12": Alarm(12, 0x7305, COAST),
        "F15": Alarm(15, 0x3210, COAST),
        "F16": Alarm(16, 0x3220, COAST),
        "F17": Alarm(17, 0x4310, POWERED),
        "F18": Alarm(18, 0x5441, COAST),
        "F25": Alarm(25, 0x5530, POWERED),
        "F42": Alarm(42, 0x8700, POWERED),
        "F43": Alarm(43, 0x8100, POWERED),
        "W02": Alarm(102, 0x7300, WARNING, recorded=False),
    },
    "aimotor": {  # Chapter 7; H02_06 = 0
        "ER.108": Alarm(0x108, 0x5530, COAST),
        "ER.201": Alarm(0x201, 0x2320, COAST),
        "ER.234": Alarm(0x234, 0x8400, COAST),
        "ER.300": Alarm(0x300, 0x5440, COAST),
        "ER.400": Alarm(0x400, 0x3210, COAST),
        "ER.410": Alarm(0x410, 0x3220, COAST),
        "ER.630": Alarm(0x630, 0x7121, COAST),
        "ER.650": Alarm(0x650, 0x4310, COAST),
        "ER.730": Alarm(0x730, 0x7305, WARNING, recorded=False),
        "ER.939": Alarm(0x939, 0x3331, WARNING, recorded=False),
        "ER.A33": Alarm(0xA33, 0x7305, COAST),
        "ER.E03": Alarm(0xE03, 0x8700, COAST),
        "ER.E04": Alarm(0xE04, 0x8100, COAST),
    },
    "cs": {  # 8-10 and 9-8.2; 4-3-5 with Pn006.2 = 0
        "A.01": Alarm(1, 0x6311, COAST),
        "A.04": Alarm(4, 0x3210, COAST),
        "A.12": Alarm(12, 0x2310, COAST),
        "A.13": Alarm(13, 0x3211, COAST),
        "A.14": Alarm(14, 0x3212, COAST),
        "A.18": Alarm(18, 0x4210, COAST),
        "A.31": Alarm(31, 0x1000, COAST),
        "A.50": Alarm(50, 0x5014, COAST),
        "A.58": Alarm(58, 0x501C, COAST),
        "A.66": Alarm(66, 0x8020, COAST),
        "A.67": Alarm(67, 0x8030, COAST),
    },
    "sv3": {  # Tables 5-2 and 5-3; table 3-16 with P04.10 = 2 and P04.11 = 2
        "E.017.0": Alarm(0x017, 0x5530, DYNAMIC, resets=False),
        "E.210.0": Alarm(0x210, 0x2312, DYNAMIC, resets=False),
        "E.213.0": Alarm(0x213, 0x0213, DYNAMIC, resets=False),
        "E.216.0": Alarm(0x216, 0x0216, DYNAMIC),
        "E.219.0": Alarm(0x219, 0x4210, POWERED),
        "E.227.0": Alarm(0x227, 0x0227, DYNAMIC),
        "E.414.0": Alarm(0x414, 0x3220, DYNAMIC),
        "E.415.0": Alarm(0x415, 0x3210, DYNAMIC),
        "E.911.0": Alarm(0x911, 0x7305, DYNAMIC, resets=False),
        "E.B11.0": Alarm(0xB11, 0x7121, POWERED),
        "E.D26.0": Alarm(0xD26, 0x0D26, POWERED),
        "A.921.0": Alarm(0x921, 0x7305, WARNING),
    },
    "wise-mini": {  # 9.1 and 9.3; 5.7.6 with P05.10 = 4 and 605Eh = 0
        "Er12.0": Alarm(120, 0xFF0C, DYNAMIC),
        "Er13.1": Alarm(131, 0xFF0D, POWERED, recorded=False),
        "Er14.1": Alarm(141, 0xFF0E, DYNAMIC, resets=False),
        "Er15.0": Alarm(150, 0xFF0F, POWERED, resets=False),
        "Er21.0": Alarm(210, 0xFF15, DYNAMIC, resets=False),
        "Er30.0": Alarm(300, 0xFF1E, DYNAMIC, resets=False),
        "Er36.0": Alarm(360, 0xFF24, DYNAMIC, resets=False, recorded=False),
        "Er57.1": Alarm(571, 0xFF39, DYNAMIC, resets=False),
        "Er76.0": Alarm(760, 0xFF4C, DYNAMIC),
        "Er77.0": Alarm(770, 0xFF4D, DYNAMIC),
        "Er80.7": Alarm(807, 0xFF50, POWERED),
        "A2": Alarm(0xA02, 0xFFA2, WARNING, resets=False, recorded=False),
    },
    "b1e": {  # 8.1 and 8.2.1; Pr6.08 = 0 and 605Eh = 2. It has no object that shows the history.
        "Err12.0": Alarm(120, 0xFF0C, DYNAMIC),
        "Err14.1": Alarm(141, 0xFF0E, DYNAMIC, resets=False),
        "Err15.0": Alarm(150, 0xFF0F, DYNAMIC, resets=False),
        "Err16.0": Alarm(160, 0xFF10, DYNAMIC),
        "Err21.0": Alarm(210, 0xFF15, DYNAMIC, resets=False),
        "Err24.1": Alarm(241, 0xFF18, DYNAMIC),
        "Err37.0": Alarm(370, 0xFF25, DYNAMIC, resets=False),
        "Err80.4": Alarm(804, 0xFF50, POWERED),
        "Err85.2": Alarm(852, 0xFF55, POWERED),
        "Err88.0": Alarm(880, 0xFF58, POWERED),
    },
}

# `-` is no alarm.
RAISES = """
fault            generic  aimotor  cs    sv3      wise-mini  b1e
jam              F10      ER.630   A.04  E.B11.0  Er76.0     Err16.0
encoder-cable    F12      ER.A33   A.50  E.911.0  Er21.0     Err21.0
encoder-battery  W02      ER.730   A.58  A.921.0  A2         -
mains-loss       F16      ER.410   A.14  E.414.0  Er13.1     Err88.0
mains-surge      F15      ER.400   A.13  E.415.0  Er12.0     Err12.0
phase-short      F01      ER.201   A.12  E.210.0  Er14.1     Err14.1
phase-open       F04      ER.939   -     E.227.0  Er57.1     -
phase-swap       F09      ER.234   A.31  E.213.0  Er77.0     Err24.1
overheat         F17      ER.650   A.18  E.219.0  Er15.0     Err15.0
regen-open       -        -        -     -        -          -
sto              F18      ER.300   -     E.216.0  Er30.0     -
eeprom-fail      F25      ER.108   A.01  E.017.0  Er36.0     Err37.0
link-down        F43      ER.E04   A.66  E.D26.0  Er80.7     Err85.2
frame-loss       F42      ER.E03   A.67  E.D26.0  Er80.7     Err80.4
"""

# An axis that stands needs no current, so nothing can show these.
HIDDEN_AT_REST = ("jam", "phase-open", "phase-swap")

# These stop as on a disable (P04.14), long before their link is low enough for the alarm.
STOPPED_AHEAD = {("sv3", "mains-loss")}


class Brake(NamedTuple):
    """After a fault, the brake of a turning motor engages below this speed, or after this time."""

    rpm: float
    wait_s: float
    settings: dict = {}


BRAKES = {
    "generic": Brake(30, 0.1),
    "aimotor": Brake(30, 0.03),  # H02_11, H02_12
    "cs": Brake(10, 0.1),  # Pn045, Pn046
    "sv3": Brake(30, 0.08, {"P05.16": 80}),  # P05.15
    "wise-mini": Brake(30, 0.08, {"P04.37": 80, "P05.10": 4, "605E": 0}),  # P04.38
    "b1e": Brake(30, 0.08, {"Pr6.11": 40}),
}


def cases():
    """Each model, fault and speed, with the code that it must raise, or None."""
    (_, *models), *rows = (line.split() for line in RAISES.strip().splitlines())
    for fault, *cells in rows:
        for model, cell in zip(models, cells, strict=True):
            code = None if cell == "-" else cell
            yield model, fault, False, None if fault in HIDDEN_AT_REST else code
            yield model, fault, True, code
