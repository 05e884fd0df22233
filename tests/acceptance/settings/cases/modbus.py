"""The Modbus line, and the maker's password."""

import termios

from tests.acceptance.settings.case import REPLY, Case, goes
from tests.acceptance.settings.exercise import Dialogue
from tests.support.library import Failure
from tests.support.modbus import frame, read_reply, read_request, write_request

STATUSWORD, MAX_SPEED = 0x6410, 0x6800  # which are 0250h and 6000 at power-on


def reply_to(request):
    def talk(drive):
        try:
            return drive.modbus(request)
        except Failure:
            return None
    return Dialogue(talk)


def alarm_after_silence(drive):
    drive.modbus(read_request(STATUSWORD))
    drive.do("step", 0.1)
    return drive.text("alarm")


def of_the_port(pick):
    """A pty has no parity, but keeps the rate and the stop bits that the server gives it."""
    def talk(server):
        with server.port() as port:
            return pick(termios.tcgetattr(port.descriptor))
    return Dialogue(talk, fixture="serve")


def function_answered(drive):
    """To a write of H00_09, which is the maker's."""
    return drive.modbus(write_request(0x0009, 48))[1]


CASES = [
    Case("modbus.station", 7, reply_to(read_request(STATUSWORD, station=7)),
         goes(REPLY, None, read_reply(0x250, station=7))),
    Case("modbus.baud", 9600, of_the_port(lambda settings: settings[5]),
         goes(REPLY, termios.B115200, termios.B9600)),
    Case("modbus.format", "8N2", of_the_port(lambda settings: settings[2] & termios.CSTOPB),
         goes(REPLY, 0, termios.CSTOPB)),
    Case("modbus.high_word_first", 1, reply_to(read_request(MAX_SPEED, 2)),
         goes(REPLY, read_reply(6000, 0), read_reply(0, 6000))),
    Case("modbus.address_offset", 1, reply_to(read_request(STATUSWORD + 1)),
         goes(REPLY, frame("01 83 02"), read_reply(0x250))),
    Case("modbus.timeout_s", 0.05, Dialogue(alarm_after_silence), goes(REPLY, "", "F26")),
    Case("password", 1234, Dialogue(function_answered, model="aimotor"), goes(REPLY, 0x86, 0x06)),
]
