"""The SV3's panel, by the worked examples of its manual's section 3.2."""

import pytest


def go_to(panel, key):
    panel.press("mode")
    panel.seek(key[:4])
    panel.press("set")
    panel.seek(key)


def test_the_status_shows_the_port_the_bus_state_the_mode_and_readiness(ethercat):
    line = ethercat(model="sv3", count=2, preop=False, set={"6060:00": 8})
    line.server.step(0.01)
    texts = [line.server.call("GET", f"/api/drives/{drive}/panel")["text"] for drive in (0, 1)]
    assert texts == ["+18ry", "^18ry"]


def test_figure_3_16_jogs_at_300_rpm(panel):
    sv3 = panel("sv3")
    assert sv3.press("mode") == "P00."
    sv3.seek("P20.")
    assert sv3.press("set") == "P20.00"
    assert sv3.press("set") == "0100"
    assert sv3.press("shift*2 up*2") == "0300"
    assert sv3.press("set") == "JOG"
    for key, rpm in (("up", 300), ("down", -300)):
        sv3.down(key)
        sv3.server.step(0.5)
        assert sv3.server.shaft()["speed_rpm"] == pytest.approx(rpm, abs=5)
    sv3.down()
    sv3.server.step(0.2)
    assert sv3.server.shaft()["speed_rpm"] == pytest.approx(0, abs=2)
    assert [sv3.press("mode") for _ in range(2)] == ["P20.00", "P20."]
    sv3.server.step(0.5)
    assert sv3.press("mode").endswith("ry")


def test_a_key_that_nobody_renews_is_let_go(panel):
    sv3 = panel("sv3")
    go_to(sv3, "P20.00")
    sv3.press("set set")
    sv3.down("up", lease_s=0.5)
    sv3.server.step(0.45)
    assert sv3.server.shaft()["speed_rpm"] > 90
    sv3.server.step(0.2)
    assert sv3.server.shaft()["speed_rpm"] == pytest.approx(0, abs=2)


def test_table_3_21_enters_a_negative_number_of_ten_digits(panel):
    sv3 = panel("sv3")
    go_to(sv3, "P13.23")
    assert sv3.press("set") == "_0000"
    assert sv3.press("down") == "_.0001"
    assert sv3.press("shift down*9") == "_.0091"
    assert sv3.press("shift down*8 shift down*7") == "_.7891"
    assert (sv3.press("shift"), sv3.blinking) == ("-.0000", [4])
    assert sv3.press("down*6 shift down*5 shift down*4 shift down*3") == "-.3456"
    assert sv3.press("shift") == "^ -00"
    assert sv3.press("down*2 shift down") == "^ -12"
    assert sv3.press("set") == "donE"
    sv3.server.power_cycle()
    assert sv3.server.read("P13.23") == -1234567891


def test_table_3_22_shows_the_electrical_angle_with_its_point(panel):
    sv3 = panel("sv3")
    go_to(sv3, "P09.17")
    assert sv3.press("set") == f"{sv3.server.read('P09.17') / 10:.1f}"


def test_the_makers_parameters_need_the_password(panel):
    sv3 = panel("sv3")
    go_to(sv3, "P00.12")
    assert sv3.press("set up set") == "Error"
    sv3.server.write(**{"P05.00": 1234})
    assert sv3.press("set") == "donE"


def test_the_factory_reset_has_its_own_text(panel):
    sv3 = panel("sv3", **{"P05.13": 100})
    go_to(sv3, "P05.01")
    assert sv3.press("set up set") == "==. . ."
    assert sv3.server.read("P05.13") == 250


def test_p05_03_picks_a_monitor_for_as_long_as_the_motor_turns(panel):
    sv3 = panel("sv3", **{"P05.03": 4})
    for verb, body in (("take", {}), ("enable", {"on": True}), ("jog", {"lease_s": 1})):
        sv3.server.call("POST", f"/api/drives/0/manual/{verb}", body)
    sv3.server.step(0.9)
    assert int(sv3.text) == pytest.approx(100, abs=2)
    sv3.server.step(0.5)
    assert sv3.text.endswith("rn")


def test_figure_4_4_keeps_the_inertia_ratio_only_after_a_long_set(panel):
    sv3 = panel("sv3", rig="ballscrew")
    go_to(sv3, "P20.10")
    assert sv3.press("set up set") == "2.00"
    assert float(sv3.hold("up", 5)) == pytest.approx(5, rel=0.1)
    sv3.press("mode")
    assert sv3.server.read("P06.10") == 200
    sv3.server.step(0.5)
    sv3.press("set up set")
    sv3.hold("up", 5)
    assert sv3.hold("set") == "SAVE"
    sv3.press("mode")
    assert sv3.server.read("P06.10") == pytest.approx(500, rel=0.1)


@pytest.mark.parametrize("key, sign", [("up", 1), ("down", -1)])
def test_figure_4_4_sets_out_the_way_of_the_key(panel, key, sign):
    sv3 = panel("sv3", **{"P05.12": 0})
    go_to(sv3, "P20.10")
    sv3.press("set up set")
    start = sv3.server.shaft()["position_rev"]
    sv3.hold(key, 0.5)
    assert sv3.server.shaft()["position_rev"] - start == pytest.approx(sign, abs=0.05)


def test_a_fault_ends_the_jog_and_takes_the_display(panel):
    sv3 = panel("sv3")
    go_to(sv3, "P20.00")
    sv3.press("set set")
    sv3.server.fault("encoder-cable")
    sv3.server.step(0.3)
    assert (sv3.text, sv3.blinking) == (sv3.server.alarm(), [0, 1, 2, 3, 4])
    assert sv3.server.call("GET", "/api/drives/0/manual")[0]["holder"] is None
