"""What tests of TLS and proxies share: servers, things that stand in front of them, and two federates."""

import contextlib
import os
import select
import socket
import ssl
import struct
import subprocess
import threading

from servers import HALYARD, PATIENCE_SECONDS, ROOT, die_with_parent, wait_until

RALLY = HALYARD.parents[1] / "tests/integration/rally/rally"
PLAIN_ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}


@contextlib.contextmanager
def running(*command, **options):
    options = {"env": PLAIN_ENVIRONMENT, "text": True, "preexec_fn": die_with_parent, **options}
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextlib.contextmanager
def halyard(*arguments, port=0, log=None):
    """Gives the URL as soon as the server listens, and in the end sees that it stops cleanly."""
    command = [HALYARD, *arguments, f"--listen=localhost:{port}", "--log-level=warning"]
    with running(*command, stdout=subprocess.PIPE, stderr=log) as process:
        url = process.stdout.readline().removeprefix("listening on ").strip()
        assert url
        yield url
        process.terminate()
        assert process.wait(PATIENCE_SECONDS) == 0


def administer(*arguments):
    return subprocess.run([HALYARD, *arguments], check=True, capture_output=True, text=True).stdout.strip()


def tls_flags(files):
    return f"--tls-cert={files[0]}", f"--tls-key={files[1]}"


def port_of(url):
    return int(url.rpartition(":")[2])


@contextlib.contextmanager
def reserved_port():
    """A port that refuses connections, and that only a server which is told its number can take."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def tinyproxy(directory, *rules):
    """Gives HOST:PORT, and the log."""
    with reserved_port() as port:
        configuration, log = directory / f"tinyproxy{port}.conf", directory / f"tinyproxy{port}.log"
        configuration.write_text("\n".join([f"Port {port}", "Listen 127.0.0.1", "LogLevel Connect", *rules, ""]))
        with log.open("w") as output, running("tinyproxy", "-d", "-c", configuration, stdout=output):
            wait_until(lambda: is_listening(port))
            yield f"127.0.0.1:{port}", log


class Forwarder(contextlib.AbstractContextManager):
    """Passes connections from its own `port` to `target`, until `cut`. With `files`, TLS ends here."""

    def __init__(self, target=None, files=None):
        self.target, self.count, self.open, self.tls = target, 0, set(), None
        if files:
            self.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            self.tls.load_cert_chain(*files)
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        threading.Thread(target=self.accept, daemon=True).start()

    def __exit__(self, *exception):
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()
        self.cut()

    def cut(self):
        for connection in list(self.open):
            with contextlib.suppress(OSError):
                connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
                connection.shutdown(socket.SHUT_RDWR)

    def accept(self):
        with contextlib.suppress(OSError):
            while True:
                client, _ = self.listener.accept()
                self.count += 1
                threading.Thread(target=self.forward, args=[client], daemon=True).start()

    def forward(self, client):
        with contextlib.suppress(OSError), client, socket.create_connection(("127.0.0.1", self.target)) as server:
            client = self.tls.wrap_socket(client, server_side=True) if self.tls else client
            other = {client: server, server: client}
            for end in other:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self.open.add(server)
            while data := (source := select.select(other, [], [])[0][0]).recv(1 << 16):
                other[source].sendall(data)


class Rally:
    def __init__(self, process):
        self.process = process

    def start(self, count=1, size=8):
        print(count, size, file=self.process.stdin, flush=True)

    def outcome(self):
        assert select.select([self.process.stdout], [], [], PATIENCE_SECONDS)[0], "the federates are stuck"
        return self.process.stdout.readline().strip()

    def play(self, count=1, size=8):
        self.start(count, size)
        assert self.outcome() == "done"


@contextlib.contextmanager
def started_rally(first, second, environment):
    command = [RALLY, ROOT / "tests/data/probe.xml", first, second or first]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with running(*command, env={**PLAIN_ENVIRONMENT, **environment}, **pipes) as process:
        yield Rally(process)


@contextlib.contextmanager
def rally(first, second=None, **environment):
    """Two federates with these settings, which have joined. In the end they leave, unless they have failed."""
    with started_rally(first, second, environment) as players:
        assert players.outcome() == "ready"
        yield players
        players.process.stdin.close()
        assert players.outcome() == ""


def failure_to_connect(settings, exception="ConnectionFailed", **environment):
    with started_rally(settings, None, environment) as players:
        outcome = players.outcome()
    assert outcome.startswith(f"{exception}: ") and "halyard up" not in outcome
    return outcome
