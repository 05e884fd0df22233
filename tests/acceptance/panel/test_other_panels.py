"""The panels of the AIMotor (chapter 3), the WISE Mini (chapter 4), the B1E, and our own."""

import pytest


def test_aimotor_3_3_saves_with_enter_and_cancels_with_m(panel):
    aimotor = panel("aimotor", H06_03=200)
    assert (aimotor.text, aimotor.press("mode")) == ("rdy", "H00.")
    assert aimotor.press("up*6 set up*3") == "H06.03"
    assert (aimotor.press("set"), aimotor.blinking) == ("00200", [4])
    assert aimotor.press("shift*2 up*4 set") == "donE"
    aimotor.server.step(1.1)
    assert aimotor.press("up") == "00700"
    assert aimotor.press("mode") == "H06.03"
    aimotor.server.power_cycle()
    assert aimotor.server.read("H06_03") == 600


def test_aimotor_lights_every_point_where_the_minus_has_no_room(panel):
    assert panel("aimotor", H06_03=-12345).press("mode up*6 set up*3 set") == "1.2.3.4.5."


def test_aimotor_blinks_a_fault_until_set_and_then_mode_goes_on(panel):
    aimotor = panel("aimotor")
    aimotor.press("mode set")
    aimotor.server.fault("encoder-cable")
    aimotor.server.step(0.1)
    code = aimotor.server.alarm()
    assert (aimotor.press("mode"), aimotor.blinking) == (code, [0, 1, 2, 3, 4])
    assert (aimotor.press("set"), aimotor.blinking) == (code, [])
    assert aimotor.press("mode") == "H00."


def test_wise_4_3_sets_p03_12_of_the_third_axis_to_100(panel):
    wise = panel("wise-mini")
    assert wise.text == "1 10bb"
    assert wise.press("axis*2 mode") == "3d0038"
    assert wise.press("mode") == "3P00.01"  # the dictionary has no P00.00
    assert wise.press("shift*2 up*3").startswith("3P03.")
    wise.press("shift*2")
    wise.seek("P03.12")
    assert wise.press("set shift*2 up set") == "3 donE"
    wise.server.power_cycle()
    assert [wise.server.read(f"P03.12@{axis}") for axis in range(4)] == [0, 0, 100, 0]


def test_wise_starts_with_the_monitor_of_p05_28_and_pages_it(panel):
    wise = panel("wise-mini", **{"P05.28": 5})
    counts = f"{wise.server.read('P10.05'):08d}"
    assert (wise.text, wise.press("up")[:2]) == (f"1L{counts[-4:]}", "1N")


def test_wise_reads_a_value_again_only_after_p05_34(panel):
    wise = panel("wise-mini", **{"P05.28": 16, "P05.34": 1000})
    assert wise.text == "1J 250"
    wise.server.write(**{"P00.04": 300})
    wise.server.step(0.9)
    assert wise.text == "1J 250"
    wise.server.step(0.2)
    assert wise.text == "1J 300"


def test_wise_locked_shows_values_and_only_the_unlock_which_needs_a_restart(panel):
    wise = panel("wise-mini", **{"P05.35": 1})
    wise.press("mode*2 set")
    assert wise["screen"] == "value"
    assert (wise.press("mode*2"), wise.press("up")) == ("1AF008", "1AF008")
    wise.press("set")
    assert wise.hold("set") == "1 donE"
    assert wise.press("mode up") == "1AF008"
    wise.server.power_cycle()
    assert wise.press("mode*3") == "1AF000"


def test_wise_shows_an_alarm_with_its_axis_unless_p12_30_hides_it_and_af001_resets_it(panel):
    wise = panel("wise-mini", **{"P12.30": 0b0010})
    for axis, text in ((1, "1 10bb"), (2, "3Er16.0")):
        for on in (True, False):
            wise.server.fault("alarm:Er16.0", on, axis=axis)
            wise.server.step(0.01)
        assert wise.text == text
    assert wise.press("mode*3 up") == "3AF001"
    wise.press("set")
    wise.hold("set")
    assert [wise.server.axis(axis=axis)["state"] for axis in (1, 2)] == ["fault", "ready"]


def test_wise_af005_jogs_the_chosen_axis_at_p06_04(panel):
    wise = panel("wise-mini")
    assert wise.press("axis mode*3 up*2") == "2AF005"
    wise.press("set set")
    wise.down("up")
    wise.server.step(0.6)
    speeds = [wise.server.shaft(axis=axis)["speed_rpm"] for axis in range(2)]
    assert speeds == pytest.approx([0, 300], abs=10)


def test_wise_p12_06_jogs_for_a_moment_and_gives_the_axis_back(panel):
    server = panel("wise-mini").server
    server.write(**{"P12.06": -1})
    server.step(0.45)
    assert server.shaft()["speed_rpm"] == pytest.approx(-300, abs=10)
    server.step(2)
    assert (server.read("P12.06"), server.axis()["state"]) == (0, "ready")


def test_b1e_has_lamps_and_an_alarm_number_but_no_keys(ethercat):
    line = ethercat(model="b1e")

    def shown():
        return line.server.call("GET", "/api/drives/0/panel")

    assert shown()["lamps"] == {"RUN": "blinking", "ERR": "off", "L/A IN": "on", "L/A OUT": "off"}
    line.to_op()
    assert shown()["lamps"]["RUN"] == "on"
    line.server.fault("alarm:Err12.0")
    line.cycle(3)
    assert shown()["text"] == "12.0"
    status, answer = line.server.request("POST", "/api/drives/0/panel/press", {"keys": ["set"]})
    assert (status, answer["error"]) == (404, "b1e has a display, but no keys")


def test_generic_edits_a_float_in_fixed_point(panel):
    generic = panel("generic")
    assert generic.press("mode up*4 set up*4") == "P04.05"
    assert generic["subject"] == "P04.05: Jog speed (rad/s)"
    assert generic.press("set shift up*5") == "_10.50"
    generic.press("set")
    assert generic.server.read("speed.jog_rad_s") == 10.5


def test_the_digits_have_the_usual_segments(panel):
    assert [digit["segments"] for digit in panel("aimotor")["digits"]] == [0, 0, 0x50, 0x5E, 0x6E]


def test_a_bad_key_is_named_and_none_of_its_list_is_pressed(panel):
    cs = panel("cs")
    for keys, words in ((["mode", "shift"], "shift"), ("mode", "a list"), (["mode", 1], "a list")):
        status, answer = cs.server.request("POST", "/api/drives/0/panel/press", {"keys": keys})
        assert (status, words in answer["error"]) == (400, True)
    assert cs.text == "bb"
