"""A small EtherCAT master on a raw socket, for the examples and the tests."""

from .axis import Axis
from .coe import Emergency, SdoAbort
from .master import Master
from .registers import Register, State
from .slave import Slave, StateRefused
from .wire import BusError, Command, Datagram, Wire

__all__ = [
    "Axis", "BusError", "Command", "Datagram", "Emergency", "Master", "Register", "SdoAbort",
    "Slave", "State", "StateRefused", "Wire",
]
