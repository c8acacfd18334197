"""Clients that are too many, too slow or too large, and how the others fare beside them."""

import base64
import contextlib
import gzip
import select
import signal
import socket
import ssl
import subprocess
import time
from dataclasses import dataclass

import pytest
from certificates import Authority
from routes import failure_to_connect, port_of, rally, running, tls_flags
from servers import HALYARD, IEEE, PATIENCE_SECONDS, wait_until

MB = 1024 * 1024
HEALTH = b"GET /healthz HTTP/1.1\r\n\r\n"
UPGRADE = (
    "GET /local HTTP/1.1\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
    f"Sec-WebSocket-Key: {'A' * 22}==\r\nSec-WebSocket-Protocol: halyard\r\n\r\n"
).encode()
TIMEOUT = 0.5
IMPATIENT = f"--request-timeout={TIMEOUT}", f"--idle-timeout={TIMEOUT}"
BODY_LIMIT = 35 * MB // 2  # with --max-message=1M


def envelope(body: str) -> bytes:
    namespaces = f'xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" xmlns="urn:halyard:1" xmlns:hla="{IEEE}"'
    return f"<e:Envelope {namespaces}><e:Body>{body}</e:Body></e:Envelope>".encode()


def head(size: int, path: str = "/index", more: str = "") -> bytes:
    return f"POST {path} HTTP/1.1\r\nContent-Length: {size}\r\n{more}\r\n".encode()


def post(body: bytes, path: str = "/index", more: str = "") -> bytes:
    return head(len(body), path, more) + body


def frame_header(size: int) -> bytes:
    return b"\x82\xff" + size.to_bytes(8, "big") + bytes(4)


LIST = envelope("<listServices/>")
PIECE = "<archive>1</archive><source>a</source><number>0</number>"


def answer(connection: socket.socket) -> tuple[int, str]:
    with connection.makefile("rb") as file:
        outcome = int(file.readline().split()[1])
        headers = dict(line.lower().split(b":", 1) for line in iter(file.readline, b"\r\n"))
        return outcome, file.read(int(headers.get(b"content-length", 0))).decode()


def ask(connection: socket.socket, request: bytes) -> tuple[int, str]:
    connection.sendall(request)
    return answer(connection)


def has_news(connection: socket.socket, seconds: float = 0) -> bool:
    return bool(select.select([connection], [], [], seconds)[0])


def has_ended(connection: socket.socket, seconds: float = PATIENCE_SECONDS) -> bool:
    watch = select.poll()
    watch.register(connection, select.POLLRDHUP)
    return bool(watch.poll(seconds * 1000))


def trickle(connection: socket.socket) -> None:
    """Sends a byte at a time until the server hangs up."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not has_ended(connection, 0.05):
        assert time.monotonic() < deadline
        with contextlib.suppress(OSError):
            connection.send(b"a")


@dataclass
class Server:
    process: subprocess.Popen[str]
    url: str
    stack: contextlib.ExitStack

    def connect(self, start: bytes = b"") -> socket.socket:
        connection = self.stack.enter_context(socket.socket())
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 64 * 1024)
        connection.settimeout(PATIENCE_SECONDS)
        connection.connect(("127.0.0.1", port_of(self.url)))
        connection.sendall(start)
        return connection

    def ask(self, request: bytes) -> tuple[int, str]:
        with self.connect(request) as connection:
            return answer(connection)

    def upgrade(self) -> socket.socket:
        connection = self.connect(UPGRADE)
        assert answer(connection)[0] == 101
        return connection

    def occupy(self) -> socket.socket:
        """Takes a place with a request that goes no further than its headers."""
        connection = self.connect(head(100, more="Expect: 100-continue\r\n"))
        assert answer(connection)[0] == 100
        return connection


@pytest.fixture
def start():
    """Starts servers, and in the end sees that they stop cleanly."""
    with contextlib.ExitStack() as stack:
        servers = []

        def start_one(*arguments: str) -> Server:
            command = [HALYARD, *arguments, "--listen=localhost:0", "--log-level=warning"]
            process = stack.enter_context(running(*command, stdout=subprocess.PIPE))
            servers.append(Server(process, process.stdout.readline().split()[-1], stack))
            wait_until(lambda: "up" not in arguments or servers[-1].ask(HEALTH)[0] == 200)
            return servers[-1]

        yield start_one
        for server in servers:
            server.process.terminate()
            assert server.process.wait(PATIENCE_SECONDS) == 0


def test_idle_and_trickling_clients_are_sent_away(start):
    server = start("up", *IMPATIENT)
    silent, answered, unsaid = server.connect(), server.connect(HEALTH), server.upgrade()
    answer(answered)
    for beginning in b"GET /healthz HTTP/1.1\r\nName: ", head(10000):
        connection = server.connect(beginning)
        trickle(connection)
        assert answer(connection) == (408, "The request came too slowly.\n")
    trickle(server.connect(b"GET /"))
    stream = server.upgrade()
    stream.sendall(frame_header(10000))
    trickle(stream)
    assert has_ended(silent) and has_ended(answered) and has_ended(unsaid)


def test_tls_has_the_same_limits(start, tmp_path):
    authority = Authority(tmp_path, "ca")
    server = start("serve", "index", *IMPATIENT, *tls_flags(authority.issue()))
    handshake = server.connect(b"\x16\3\1\x20\0")
    context = ssl.create_default_context(cafile=authority.path)
    with context.wrap_socket(server.connect(), server_hostname="localhost") as connection:
        assert ask(connection, head(10000))[0] == 408
    trickle(handshake)


def test_a_slow_but_steady_body_gets_through(start):
    body = LIST + b" " * 30000
    connection = start("serve", "index", "--request-timeout=1").connect(head(len(body)))
    for at in range(0, len(body), 500):
        connection.sendall(body[at : at + 500])
        time.sleep(0.03)
    assert answer(connection)[0] == 200


def test_an_answer_must_be_read(start):
    server = start("serve", "index", "--request-timeout=1")
    content = base64.b64encode(bytes(6 * MB)).decode()
    assert server.ask(post(envelope(f"<putPiece>{PIECE}<content>{content}</content></putPiece>")))[0] == 200
    request = post(envelope(f"<getPiece>{PIECE}</getPiece>"), more="Connection: close\r\n")
    deaf, slow, received = server.connect(request), server.connect(request), bytearray()
    while part := slow.recv(MB):
        received += part
        time.sleep(0 if has_ended(deaf, 0) else 0.05)
    assert content.encode() in received
    assert has_ended(deaf)
    with pytest.raises(ConnectionResetError):
        while deaf.recv(MB):
            pass


def test_downtime_does_not_count(start):
    server = start("serve", "index", "--request-timeout=1", "--idle-timeout=1")
    idle, begun = server.connect(), server.occupy()
    server.process.send_signal(signal.SIGSTOP)
    time.sleep(1.5)
    server.process.send_signal(signal.SIGCONT)
    assert server.ask(HEALTH)[0] == 200
    assert ask(idle, HEALTH)[0] == 200
    assert ask(begun, bytes(100))[0] == 500


@pytest.mark.parametrize("wire", ["stream", "soap"])
def test_quiet_federates_are_not_idle(start, wire):
    server = start("up", *IMPATIENT)
    with rally(f"{server.url};wire={wire}") as players:
        players.play()
        assert has_ended(server.connect())  # and so have the connections that the library and the services kept
        players.play(100)


def test_a_long_poll_is_not_idle(start):
    server = start("up", *IMPATIENT)
    opened = server.ask(post(envelope("<openPipe/>"), "/local"))[1]
    name = opened.split("pipe>")[1].partition("<")[0]
    waiter = server.connect(post(envelope(f"<waitForFrames><pipe>{name}</pipe></waitForFrames>"), "/local"))
    assert has_ended(server.connect()) and not has_news(waiter, TIMEOUT)


@pytest.mark.parametrize("wire", ["stream", "soap"])
def test_past_the_limit_a_client_is_told_so(start, wire):
    server = start("up", "--max-connections=3")
    places = [server.occupy() for _ in range(3)]
    sentence = "The service has its limit of 3 connections; try later, or raise --max-connections."
    assert server.ask(HEALTH) == (503, sentence + "\n")
    assert server.ask(head(MB)) == (503, sentence + "\n")
    assert sentence in failure_to_connect(f"local={server.url};wire={wire};lease=0.5")
    places[0].close()
    wait_until(lambda: server.ask(HEALTH)[0] == 200)


def test_the_services_of_one_process_do_not_count(start):
    with rally(f"local={start('up', '--max-connections=2').url}") as players:
        players.play()


def test_a_flood_of_idle_connections_makes_way(start):
    server = start("up", "--max-connections=20")
    flood = [server.connect() for _ in range(400)]
    wait_until(lambda: server.ask(HEALTH)[0] == 200)
    with rally(server.url) as players:
        players.play()
    assert sum(has_ended(connection, 0) for connection in flood) >= 400 - 20 - 256


def test_soap_pipes_count(start):
    server = start("up", "--max-connections=3")
    connection, request = server.connect(), post(envelope("<openPipe/>"), "/local")
    assert [ask(connection, request)[0] for _ in range(4)] == [200, 200, 200, 503]


def test_the_largest_body_follows_the_largest_message(start):
    server = start("serve", "index", "--max-message=1M")
    assert server.ask(post(LIST.ljust(BODY_LIMIT)))[0] == 200
    assert server.ask(head(BODY_LIMIT + 1)) == (413, f"A request may have at most {BODY_LIMIT} bytes.\n")
    assert server.ask(post(gzip.compress(bytes(BODY_LIMIT + 1)), more="Content-Encoding: gzip\r\n"))[0] == 413


def test_unfinished_messages_share_a_bound(start):
    server = start("up", "--max-message=1M")
    hoarders = [server.connect(head(BODY_LIMIT) + bytes(BODY_LIMIT - 1)) for _ in range(3)] + [server.upgrade()]
    hoarders[-1].sendall(frame_header(BODY_LIMIT) + bytes(BODY_LIMIT - MB))
    asking = head(2 * MB, more="Expect: 100-continue\r\n")
    wait_until(lambda: server.ask(asking)[0] == 503)

    chunked = b"POST /index HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n"
    assert "too many large messages" in server.ask(chunked % (2 * MB, LIST.ljust(2 * MB)))[1]
    stream = server.upgrade()
    with contextlib.suppress(ConnectionError):
        stream.sendall(frame_header(4 * MB) + bytes(2 * MB))
    assert has_ended(stream, 10)  # before it could time out
    assert server.ask(post(LIST))[0] == 200

    hoarders[0].close()
    wait_until(lambda: server.ask(asking)[0] == 100)
