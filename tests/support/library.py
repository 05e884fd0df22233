"""libservoloom through ctypes, as its header declares it."""

import ctypes as c

from examples.ecmaster import BusError, Wire
from examples.ecmaster.wire import pack_frame, unpack_frame

LOG = c.CFUNCTYPE(None, c.c_void_p, c.c_double, c.c_char_p)


class Setup(c.Structure):
    _fields_ = [("model", c.c_char_p), ("machine_path", c.c_char_p), ("machine_text", c.c_char_p),
                ("count", c.c_uint), ("rig", c.c_char_p), ("set", c.POINTER(c.c_char_p)),
                ("cycle_s", c.c_double), ("canopen", c.c_bool), ("log", LOG),
                ("log_context", c.c_void_p)]


class CanFrame(c.Structure):
    _fields_ = [("id", c.c_uint32), ("size", c.c_uint8), ("remote", c.c_bool),
                ("extended", c.c_bool), ("data", c.c_uint8 * 8)]


class Failure(BusError):
    pass


def to_c(value):
    if isinstance(value, list):
        return (c.c_char_p * (len(value) + 1))(*map(to_c, value))
    return value.encode() if isinstance(value, str) else value


class Simulation:
    """`simulation.do("set_input", 0, "DI1", True)` is svl_sim_set_input(); floats are doubles."""

    def __init__(self, path, **setup):
        self.library = c.CDLL(path)
        self.log = []
        self.setup = Setup(log=LOG(lambda _, time_s, text: self.log.append(text.decode())),
                           **{name: to_c(value) for name, value in setup.items()})
        error = c.create_string_buffer(1024)
        self.library.svl_sim_create.restype = c.c_void_p
        self.handle = self.library.svl_sim_create(c.byref(self.setup), error, c.c_size_t(1024))
        if self.handle is None:
            raise Failure(error.value.decode())

    def call(self, name, result, *arguments):
        function = getattr(self.library, f"svl_sim_{name}")
        function.restype = result
        return function(c.c_void_p(self.handle), *(
            c.c_double(value) if isinstance(value, float) else to_c(value) for value in arguments))

    def do(self, name, *arguments, result=c.c_bool):
        answer = self.call(name, result, *arguments)
        if answer in (None, 0):
            raise Failure(self.call("error", c.c_char_p).decode())
        return answer

    @property
    def time_s(self):
        return self.call("time_s", c.c_double)

    def read(self, name, drive=0):
        value = c.c_double()
        self.do("read", drive, name, c.byref(value))
        return value.value

    def text(self, name, drive=0):
        return self.do("read_text", drive, name, result=c.c_char_p).decode()

    def ethercat(self, frame):
        buffer = c.create_string_buffer(frame, len(frame))
        self.do("ethercat", buffer, c.c_size_t(len(frame)))
        return buffer.raw

    def modbus(self, request):
        reply = c.create_string_buffer(256)
        size = self.do("modbus", request, c.c_size_t(len(request)), reply, result=c.c_size_t)
        return reply.raw[:size]

    def can_send(self, identifier, data):
        self.do("can_send", c.byref(CanFrame(identifier, len(data), data=tuple(data[:8]))))

    def can_frames(self):
        frame = CanFrame()
        while self.call("can_receive", c.c_bool, c.byref(frame)):
            yield frame.id, bytes(frame.data[:frame.size])


class LibraryWire(Wire):
    def __init__(self, simulation):
        self.simulation = simulation

    def send(self, datagrams):
        self.answer = self.simulation.ethercat(pack_frame(datagrams))

    def receive(self):
        return list(unpack_frame(self.answer))
