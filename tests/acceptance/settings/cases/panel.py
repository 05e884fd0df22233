"""What parameters tell the panel."""

from tests.acceptance.settings.case import REPLY, SPEED, Case, end, goes
from tests.acceptance.settings.exercise import Dialogue, write
from tests.acceptance.settings.exercises import IDLE, RPM


def press(server, *keys):
    return server.call("POST", "/api/drives/0/panel/press", {"keys": keys})


def shown(server):
    server.step(0.01)
    return server.call("GET", "/api/drives/0/panel")


def at_the_panel(talk, presets={}):
    return Dialogue(talk, fixture="serve", presets=presets)


def number_shown(server):
    return float(shown(server)["text"])


def has_new_reading(server):
    """After 50 ms."""
    first = shown(server)["text"]
    server.step(0.05)
    return shown(server)["text"] != first


def shows_the_fault(server):
    server.fault("alarm:F17")
    return "F17" in shown(server)["text"]


def mode_after_an_edit(server):
    """Of P00.01, which is operation.mode."""
    press(server, "mode", "set", "set", "down", "set")
    return server.read("operation.mode")


def taught_position(server):
    """By F-4, and a long SET."""
    press(server, "mode", "mode", "mode", "up", "up", "up", "set")
    server.call("PUT", "/api/drives/0/panel/keys", {"keys": ["set"], "lease_s": 1.5})
    server.step(1.2)
    return server.read("6064:00")


LINK, HEATSINK, UPTIME = 14, 15, 25  # the monitors' sub-indices in 2020h
TEACHING = at_the_panel(taught_position)

CASES = [
    Case("panel.monitor", LINK, at_the_panel(number_shown, {"panel.monitor": HEATSINK}),
         goes(REPLY, 25, 310, 1)),
    Case("panel.refresh_s", 0.02, at_the_panel(has_new_reading, {"panel.monitor": UPTIME}),
         goes(REPLY, False, True)),
    Case("panel.locked", 1, at_the_panel(mode_after_an_edit), goes(REPLY, 3, 4)),
    Case("panel.hidden_axes", 1, at_the_panel(shows_the_fault), goes(REPLY, True, False)),
    Case("panel.jog", -1, IDLE.then(0.01, write({"panel.jog": 1}), 0.15),
         goes(end(SPEED), 10 / RPM, -10 / RPM, 5)),
    Case("panel.taught_myriads", 3, TEACHING, goes(REPLY, 0, 30000)),
    Case("panel.taught_units", 1234, TEACHING, goes(REPLY, 0, 1234)),
]
