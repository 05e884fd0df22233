"""A served line of EtherCAT drives, with the master of examples/ecmaster on it."""

from examples.ecmaster import (
    Axis, BusError, Command, Datagram, Master, Register, SdoAbort, State, StateRefused, Wire)
from examples.ecmaster.slave import INPUTS, OUTPUTS

from .line import Line, need_namespaces

__all__ = [
    "Axis", "BusError", "Command", "Datagram", "INPUTS", "Line", "Master", "OUTPUTS", "Register",
    "SdoAbort", "State", "StateRefused", "Wire", "need_namespaces",
]
