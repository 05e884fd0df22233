"""A drive's panel, worked over HTTP as a finger would."""

import pytest

PATH = "/api/drives/0/panel"


class Panel:
    def __init__(self, server):
        self.server = server

    def __getitem__(self, name):
        return self.server.call("GET", PATH)[name]

    @property
    def text(self):
        return self["text"].strip()

    @property
    def blinking(self):
        """The places of the digits that blink, from the left."""
        return [place for place, digit in enumerate(self["digits"]) if digit["blinks"]]

    def press(self, keys):
        """`"mode up*3 set"`. Returns the display's text."""
        names = []
        for name, _, times in (word.partition("*") for word in keys.split()):
            names += [name] * int(times or 1)
        return self.server.call("POST", f"{PATH}/press", {"keys": names})["text"].strip()

    def down(self, *keys, lease_s=10):
        self.server.call("PUT", f"{PATH}/keys", {"keys": keys, "lease_s": lease_s})

    def hold(self, key, seconds=1.05):
        self.down(key)
        self.server.step(seconds)
        self.down()
        return self.text

    def seek(self, label, key="up"):
        for _ in range(400):
            if self.text.endswith(label):
                return
            self.press(key)
        raise AssertionError(f"{label} never came")


@pytest.fixture
def panel(serve):
    """`panel("cs", Pn037=100)` starts that model with these presets."""

    def start(model, rig=None, **presets):
        return Panel(serve(model=model, rig=rig, set=presets, modbus_rtu=None, modbus_tcp=None))

    return start
