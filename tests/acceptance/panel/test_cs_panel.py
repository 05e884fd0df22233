"""The CS's panel, by the steps of its manual's chapter 5."""

import pytest


def open_function(panel, label):
    panel.press("mode*3")
    panel.seek(label)
    return panel.press("set")


def test_mode_goes_round_the_four_modes(panel):
    cs = panel("cs")
    assert [cs.text] + [cs.press("mode") for _ in range(4)] == [
        "bb", "Pn001", "Un000", "Fn000", "bb"]
    assert [name for name, light in cs["lamps"].items() if light == "on"] == [
        "Standby", "Control power", "Main power"]


def test_5_1_5_changes_pn102_from_100_to_85(panel):
    cs = panel("cs", Pn102=100)
    cs.press("mode")
    cs.seek("Pn102")
    assert (cs.press("set"), cs.blinking) == ("00100", [])
    assert (cs.hold("set"), cs.blinking) == ("00100", [4])
    assert (cs.press("up*5 set down*2"), cs.blinking) == ("00085", [3])
    assert cs.server.read("Pn102") == 100
    cs.hold("set")
    assert (cs.server.read("Pn102"), cs["screen"]) == (85, "value")
    assert cs.press("set") == "Pn102"


def test_a_held_key_repeats_after_half_a_second_ten_times_a_second(panel):
    cs = panel("cs")
    cs.press("mode")
    assert cs.hold("up", 0.45) == "Pn002"
    assert cs.hold("up", 0.95) == "Pn008"


def test_the_switches_are_hex_digits_and_pn006_3_picks_the_main_display(panel):
    cs = panel("cs")
    cs.press("mode up*5 set")
    assert cs.hold("set") == "H.0000"
    assert cs.press("set*3 down") == "H.F000"
    assert cs.press("up*2") == "H.1000"
    cs.press("mode")
    cs.server.power_cycle()
    assert cs.text == "0"  # Un000, the speed


def test_an_alarm_is_reset_by_set_and_stays_in_the_history_until_that_is_cleared(panel):
    cs = panel("cs")
    cs.server.fault("alarm:A.13")
    cs.server.step(0.01)
    cs.server.fault("alarm:A.13", False)
    cs.server.step(0.01)
    assert cs.text == "A.13"
    cs.press("set")
    cs.server.step(0.01)
    assert cs.text == "bb"
    assert open_function(cs, "Fn000") == "0 A.13"
    assert (cs.press("up"), cs.press("down")) == ("1 ---", "0 A.13")
    assert cs.hold("set") == "0 ---"


def test_fn001_restores_the_factory_values_but_not_with_the_servo_on(panel):
    cs = panel("cs", Pn037=123, Pn002=1)
    cs.server.step(0.3)
    assert cs.text == "run"
    open_function(cs, "Fn001")
    assert (cs.hold("mode"), cs.server.read("Pn037")) == ("Error", 123)
    cs.server.write(Pn002=0)
    cs.server.power_cycle()
    open_function(cs, "Fn001")
    assert (cs.hold("mode"), cs.server.read("Pn037")) == ("donE", 500)
    assert cs.press("set") == "Fn001"


def test_fn002_jogs_at_pn037_once_mode_has_put_the_servo_on(panel):
    cs = panel("cs")
    open_function(cs, "Fn002")
    cs.down("up")
    cs.server.step(0.1)
    assert cs.server.axis()["state"] == "ready"
    cs.down()
    cs.press("mode")
    cs.down("down")
    cs.server.step(0.8)
    assert cs.server.shaft()["speed_rpm"] == pytest.approx(-500, abs=10)
    cs.down()
    assert cs.press("set") == "Fn002"
    cs.server.step(0.8)
    assert cs.server.axis()["state"] == "ready"


def test_fn004_shows_the_inertia_of_motor_and_load_and_changes_no_parameter(panel):
    cs = panel("cs", rig="ballscrew")
    open_function(cs, "Fn004")
    cs.press("mode")
    cs.server.step(5)
    assert float(cs.text) == pytest.approx(6 * cs.server.read("Pn244") / 100, rel=0.1)
    cs.press("set")
    assert cs.server.read("Pn053") == 0


def test_fn009_teaches_the_position_of_pn090_and_pn091(panel):
    cs = panel("cs", Pn090=3, Pn091=2768)
    open_function(cs, "Fn009")
    assert cs.hold("mode") == "donE"
    assert cs.server.read("Un023") == pytest.approx(32768, abs=1)
    cs.server.power_cycle()
    assert cs.server.read("Un023") == pytest.approx(32768, abs=1)


def test_pn280_is_hidden_until_fn012(panel):
    cs = panel("cs")
    cs.press("mode")
    cs.seek("Pn279", "down")
    assert cs.press("up") != "Pn280"
    cs.press("down")
    cs.press("mode*2")
    cs.seek("Fn012")
    cs.press("set")
    cs.hold("mode")
    assert cs.press("set mode*2 up") == "Pn280"
