"""A master for tests to start as a program: takes the drives on an interface to OP."""

import sys

from examples.ecmaster import Master, Wire

master = Master(Wire.open(sys.argv[1]))
master.to_preop()
master.to_op()
print("in OP:", len(master.slaves), "working counter:", master.exchange())
