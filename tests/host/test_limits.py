"""The limits of docs/limits.md: just inside works, and past each comes a clear refusal.

Every server and command here runs under a cap on its memory and on its processor time.
"""

import contextlib
import json
import resource
import subprocess

import pytest

from tests.support.imported import EDS, ESI
from tests.support.modbus import over_tcp, read_reply, read_request, receive
from tests.support.server import PATIENCE_S, PROGRAM
from tests.support.websocket import WebSocket

KIB, MIB, DAY_S = 1 << 10, 1 << 20, 24 * 3600
MEMORY_BYTES, PROCESSOR_S = 512 * MIB, 10
SCENARIO = "drives: [{model: aimotor}]\nsteps:\n- wait: 0\n"


def padded(text, size):
    return text + "#" * (size - len(text))


def repeated(value, count):
    """So many copies of a value, most of them by alias, under a key that nothing knows."""
    rows, rest = divmod(count, 1000)
    return (f"{SCENARIO}odd: [&one {value}, &row [{'*one,' * 999}], "
            f"{'*row,' * (rows - 1)}{'*one,' * rest}]") if rows else (
        f"{SCENARIO}odd: [&one {value}, {'*one,' * (count - 1)}]")


def in_esi(markup):
    return ESI.read_text().replace("</EtherCATInfo>", f"{markup}</EtherCATInfo>")


def many_entries(count):
    return EDS.read_text() + "".join(
        f"\n[{0x3000 + n:X}]\nParameterName=x\nObjectType=8\nDataType=5\nAccessType=rw\n"
        "CompactSubObj=249\n" for n in range(-(-count // 250)))


RUN = ("run", "file")
IMPORT = ("params", "list", "--model", "file")
SERVE = ("serve", "--clock=lockstep")
WORKS = None
READ_WHOLE = 'unknown key "odd"'  # said only once the file has passed every limit

# A name; what makes a file's text or a command's words of a size; the command that reads the file;
# a size inside and its outcome, where that is cheap; a size past the limit, and the refusal.
LIMITS = [
    ("file size", lambda n: padded(SCENARIO, n), RUN, (16 * MIB, WORKS),
     (16 * MIB + 1, "limit of 16 MiB")),
    ("endless file", lambda _: ("run", "/dev/zero"), None, None, (0, "limit of 16 MiB")),
    ("YAML nesting", lambda n: f"{SCENARIO}odd: {'[' * (n - 1)}{']' * (n - 1)}", RUN,
     (32, READ_WHOLE), (33, "more than 32 levels")),
    ("YAML all brackets", lambda n: "[" * n, RUN, None, (MIB, "more than 32 levels")),
    ("YAML anchors", lambda n: SCENARIO + "".join(f"- wait: &a{i} 0\n" for i in range(n)), RUN,
     (1000, WORKS), (1001, "more than 1000 anchors")),
    ("YAML values", lambda n: repeated(0, n), RUN, (999_900, READ_WHOLE),
     (1_000_000, "more than 1000000 values")),
    ("YAML text", lambda n: repeated("x" * 32 * KIB, n), RUN, (1023, READ_WHOLE),
     (1025, "more than 32 MiB of text")),
    ("YAML aliases of aliases", lambda n: "- &a0 x\n" + "".join(
        f"- &a{i + 1} [*a{i}, *a{i}]\n" for i in range(n)), RUN, None,
     (100, "more than 1000000 values")),
    ("vendor's file size", lambda _: (*IMPORT[:-1], "/dev/zero"), None, None,
     (0, "limit of 64 MiB")),
    ("XML nesting", lambda n: in_esi("<a>" * (n - 1) + "</a>" * (n - 1)), IMPORT, (256, WORKS),
     (258, "more than 256 levels")),
    ("XML tags", lambda n: in_esi("<a/>" * n), IMPORT, None,
     (4_000_000, "more than 4000000 tags")),
    ("XML attributes", lambda n: in_esi("<a " + " ".join(f"a{i}=''" for i in range(n)) + "/>"),
     IMPORT, (256, WORKS), (257, "more than 256 attributes")),
    ("XML text", lambda n: in_esi(f"<a>&amp;{'x' * n}</a>"), IMPORT, None,
     (10_000_001, "longer than 10000000 bytes")),
    ("EDS lines", lambda n: EDS.read_text() + "\n" * n, IMPORT, (990_000, WORKS),
     (1_000_000, "more than 1000000 lines")),
    ("dictionary", many_entries, IMPORT, None, (60_001, "limit of 60000 entries")),
    ("backup", lambda n: padded("key,value\nH06_03,1\n", n),
     ("params", "diff", "--model=aimotor", "file", "file"), (MIB, WORKS), (MIB + 1, "1 MiB")),
    ("drives", lambda n: (*SERVE, f"--count={n}"), None, (248, WORKS), (4097, "4096")),
    ("drives in a file", lambda n: f"drives: [{{model: cs, count: {n - 1}}}, {{model: cs}}]",
     (*SERVE, "file"), None, (4097, "more than 4096 drives")),
    ("Modbus stations", lambda n: (*SERVE, f"--count={n}", "--modbus-tcp=0"), None,
     (247, WORKS), (248, "1 to 247")),
    ("CANopen nodes", lambda n: (*SERVE, f"--count={n}", "--socketcand=0"), None, (127, WORKS),
     (128, "1 to 127")),
    ("threads", lambda n: (*SERVE, f"--threads={n}"), None, None, (257, "256")),
    ("jobs", lambda n: SCENARIO, (*RUN, "--jobs=257"), None, (0, "256")),
    ("jitter allowance", lambda n: (*SERVE, f"--jitter-allowance={n}"), None, (60_000, WORKS),
     (60_001, "60000 ms")),
    ("cycle", lambda n: (*SERVE, f"--cycle={n}"), None, (60_000, WORKS), (60_001, "60000 ms")),
    ("scenario step", lambda n: f"{SCENARIO}- expect: {{signal: H0B_00, near: 0, tolerance: 9, "
     f"within: {n}}}", RUN, (7 * DAY_S, WORKS), (7 * DAY_S + 1, "604800")),
]


@pytest.mark.parametrize("make, words, size, refusal", [
    pytest.param(make, words, *case, id=f"{name}, {side}")
    for name, make, words, *cases in LIMITS
    for side, case in zip(("inside", "past"), cases) if case])
def test_a_limit_of_a_command(tmp_path, make, words, size, refusal):
    if words:
        (tmp_path / "file").write_text(make(size))
    words = words or make(size)
    result = subprocess.run(
        ["prlimit", f"--data={MEMORY_BYTES}", f"--cpu={PROCESSOR_S}", PROGRAM, *words,
         *(("--", "true") if words[0] == "serve" else ())],
        cwd=tmp_path, capture_output=True, text=True, timeout=4 * PATIENCE_S)
    (tmp_path / "file").unlink(missing_ok=True)
    assert result.returncode == (2 if refusal else 0), result.stderr
    assert refusal is WORKS or refusal in result.stderr


# Each of these tries a size on a server, and returns its words of refusal, or None.

def error_of(server, *request, **options):
    return server.request(*request, **options)[1].get("error")


def body(server, size, _):
    return error_of(server, "POST", "/api/step", b'{"seconds": 0}'.ljust(size))


def upload(server, size, _):
    text = b'{"odd": 0}'.ljust(size)
    error = error_of(server, "POST", "/api/drives/0/compare", text)
    return None if 'unknown member "odd"' in error else error


def head(server, size, _):
    return error_of(server, "GET", "/api/overview", headers={"Padding": "x" * size})


def json_nesting(server, depth, _):
    text = b'{"odd":' * depth + b"0" + b"}" * depth
    error = error_of(server, "POST", "/api/step", text)
    return None if 'unknown member "odd"' in error else error


def step(server, seconds, _):
    return error_of(server, "POST", "/api/step", {"seconds": seconds})


def live_message(server, size, _):
    with WebSocket(server) as stream:
        stream.send(json.dumps({"subscribe": {"/api/overview": 1000}}).encode().ljust(size))
        answer = stream.receive()
    return f"closed with {answer}" if isinstance(answer, int) else answer.get("error")


def live_paths(server, count, _):
    with WebSocket(server) as stream:
        stream.subscribe({f"/api/overview?copy={n}": 1000 for n in range(count)})
        return stream.receive().get("error")


# These add to the clients that are there, which stay to the end of the test.

def live_streams(server, count, clients):
    while len(clients) < count:
        clients.append(WebSocket(server))
    return None if clients[-1].status == 101 else f"status {clients[-1].status}"


def modbus_clients(server, count, clients):
    while len(clients) < count:
        clients.append(server.connect())
        clients[-1].sendall(over_tcp(read_request(0x0B00)))
        assert receive(clients[-1], 11) == over_tcp(read_reply(0))
    return server.log if "the limit" in server.log and receive(clients[0], 1) == b"" else None


def socketcand_clients(server, count, clients):
    while len(clients) < count:
        clients.append(server.connect(server.socketcand_port))
        greeting = clients[-1].recv(100).decode()
    return None if greeting == "< hi >" else greeting


@pytest.mark.parametrize("attempt, inside, past, refusal", [
    (body, 64 * KIB, 64 * KIB + 1, "limit of 65536 bytes"),
    (upload, 3 * MIB, 3 * MIB + 1, "limit of 3145728 bytes"),
    (head, 16 * KIB - 200, 16 * KIB, "at most 16384 bytes"),
    (json_nesting, 32, 33, "more than 32 deep"),
    (step, 0.1, DAY_S + 1, "0 to 86400"),
    (live_message, 16 * KIB, 16 * KIB + 1, "closed with 1009"),
    (live_paths, 32, 33, "at most 32 paths"),
    (live_streams, 16, 17, "status 503"),
    (modbus_clients, 64, 65, "64 clients are the limit"),
    (socketcand_clients, 16, 17, "16 clients are the limit"),
])
def test_a_limit_of_a_server(serve, attempt, inside, past, refusal):
    server = serve(socketcand=0)
    resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    resource.prlimit(server.process.pid, resource.RLIMIT_CPU, (PROCESSOR_S, PROCESSOR_S))
    clients = []
    with contextlib.ExitStack() as stack:
        stack.callback(lambda: [client.__exit__() for client in clients])
        assert attempt(server, inside, clients) is None
        assert refusal in attempt(server, past, clients)
        assert server.drive()["alarm"] is None
