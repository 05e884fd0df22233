"""The live stream and the studio's files, and who may have them."""

import contextlib
import http.client

import pytest

from tests.support.modbus import PATIENCE_S
from tests.support.server import wait_until
from tests.support.websocket import BINARY, WebSocket

SPEED = "/api/drives/0/params/H06_03"
MOST_SOCKETS = 16
GOING_AWAY, UNSUPPORTED_DATA, MESSAGE_TOO_BIG = 1001, 1003, 1009


def fetch(server, path, method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.http_port, timeout=PATIENCE_S)
    with contextlib.closing(connection):
        connection.request(method, path, headers=headers)
        response = connection.getresponse()
        response.read()
        return response


def handshake(server, **headers):
    with WebSocket(server, **headers) as stream:
        return stream.status


def test_a_path_is_told_at_once_and_then_only_when_it_changes(serve):
    server = serve(set={"H06_03": 100})
    with WebSocket(server) as stream:
        stream.subscribe({SPEED: 20})
        assert stream.receive() == {"path": SPEED, "status": 200, "answer": {"value": 100}}
        server.write(H06_03=600)
        assert stream.receive()["answer"] == {"value": 600}
    assert server.drive()["time_s"] == 0


def test_a_path_keeps_its_escapes_and_its_query_and_may_be_refused(serve):
    server = serve(model="wise-mini-2", modbus_rtu=None, modbus_tcp=None)
    expected = {"/api/drives/0/params/6060%3A00%401": 200, "/api/drives/0/condition?axis=1": 200,
                "/api/drives/0/condition?axis=2": 400, "/api/drives/0/condition?axis=-1": 400,
                "/api/drives/7": 404, "/api/step": 405, "/%FF": 404}
    with WebSocket(server) as stream:
        stream.subscribe(dict.fromkeys(expected, 1000))
        messages = [stream.receive() for _ in expected]
    assert {message["path"]: message["status"] for message in messages} == expected
    assert '"axis" must be a whole number from 0 to 1' in messages[2]["error"]


def test_a_bad_subscription_is_explained_and_leaves_the_last_one_in_force(serve):
    server = serve()
    with WebSocket(server) as stream:
        stream.subscribe({SPEED: 20})
        stream.receive()
        for wishes, words in [({SPEED: 1}, "20 to 60000 ms"), ({SPEED: "fast"}, "20 to 60000 ms"),
                              ({"/a b": 100}, "escaped"), ({"/" * 256: 100}, "shorter than 256"),
                              ({f"/{n}": 100 for n in range(33)}, "at most 32"),
                              ([], "must be like")]:
            stream.subscribe(wishes)
            assert words in stream.receive()["error"]
        for text, words in [(b"{", "not valid JSON"), (b"[" * 5000, "nests"),
                            (b"", "must be like")]:
            stream.send(text)
            assert words in stream.receive()["error"]
        server.write(H06_03=321)
        assert stream.receive()["answer"] == {"value": 321}


@pytest.mark.parametrize("message, code", [((b" " * (16 * 1024 + 1),), MESSAGE_TOO_BIG),
                                           ((b"{}", BINARY), UNSUPPORTED_DATA)],
                         ids=["too long", "binary"])
def test_a_message_that_cannot_be_a_subscription_closes_the_socket(serve, message, code):
    with WebSocket(serve()) as stream:
        stream.send(*message)
        assert stream.receive() == code


def test_open_sockets_leave_the_requests_their_threads(serve):
    server = serve()
    with contextlib.ExitStack() as stack:
        streams = [stack.enter_context(WebSocket(server)) for _ in range(MOST_SOCKETS + 1)]
        assert [stream.status for stream in streams] == [101] * MOST_SOCKETS + [503]
        assert server.drive()["model"] == "aimotor"
    wait_until(lambda: handshake(server) == 101)


def test_a_client_that_reads_nothing_holds_up_neither_the_machine_nor_another(serve):
    server = serve("--count", 32)
    with WebSocket(server, receive_bytes=1024) as deaf, WebSocket(server) as stream:
        deaf.subscribe({f"/api/drives?copy={n}": 20 for n in range(32)})
        stream.subscribe({"/api/overview": 20})
        for steps in range(1, 21):
            server.step(0.001)
            wait_until(lambda: stream.receive()["answer"]["time_s"] == pytest.approx(steps / 1000))


def test_a_server_that_stops_says_goodbye(serve):
    server = serve()
    with WebSocket(server) as stream:
        stream.subscribe({SPEED: 60000})
        stream.receive()
        server.process.terminate()
        assert stream.receive() == GOING_AWAY
    assert server.process.wait(PATIENCE_S) == 0


def test_no_other_path_opens_a_socket(serve):
    server = serve()
    assert [handshake(server, path=path) for path in ("/api/live/x", "/API/LIVE")] == [404, 404]
    assert "is a WebSocket" in server.request("GET", "/api/live")[1]["error"]


@pytest.mark.parametrize("headers", [{"Origin": "http://other.invalid"}, {"Origin": "null"},
                                     {"Origin": "http://127.0.0.1:1"}, {"Host": "other.invalid"}],
                         ids=str)
def test_another_site_gets_neither_the_page_nor_the_stream(serve, headers):
    server = serve()
    assert fetch(server, "/", **headers).status == 403
    assert handshake(server, **headers) == 403


def test_the_page_may_load_nothing_from_elsewhere(serve):
    server = serve()
    assert f"the studio is at http://127.0.0.1:{server.http_port}/\n" in server.log
    rules = fetch(server, "/").headers["Content-Security-Policy"].split("; ")
    assert {"default-src 'none'", "frame-ancestors 'none'"} <= set(rules)
    assert {source for rule in rules for source in rule.split()[1:]} == {"'none'", "'self'"}
    assert fetch(server, "/", "POST").status == 405
    assert fetch(server, "/studio/index.html").status == 404


def test_a_token_in_the_address_is_traded_for_a_cookie(serve):
    server = serve(token='a+b;"c')
    assert "a+b" not in server.log
    for path in ("/", "/studio.js", "/?token=a", "/?token=", "/api/drives?token=a+b%3B%22c"):
        response = fetch(server, path)
        assert (response.status, response.headers["Set-Cookie"]) == (401, None)
    assert handshake(server) == 401

    cookie, *attributes = fetch(server, "/?token=a+b%3B%22c").headers["Set-Cookie"].split("; ")
    assert {"HttpOnly", "SameSite=Strict"} <= set(attributes)
    assert fetch(server, "/api/drives", Cookie=f"other=1; {cookie}").status == 200
    assert handshake(server, Cookie=cookie) == 101
    assert handshake(server, Cookie=cookie, Origin="http://127.0.0.1:1") == 403
    assert fetch(server, "/api/drives", Cookie=cookie[:-3]).status == 401
