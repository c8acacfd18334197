"""Each diagnosis of `halyard doctor`, on real servers and proxies, and on stand-ins for ones that misbehave."""

import contextlib
import http.server
import json
import os
import re
import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from certificates import Authority
from routes import PLAIN_ENVIRONMENT, Forwarder, halyard, port_of, reserved_port, tinyproxy, tls_flags
from servers import HALYARD, PATIENCE_SECONDS

WAY = ["name", "tcp", "proxy", "tls", "token"]
REST = ["stream", "soap", "session", "round trip"]
PASSWORD = "sesame"
# No DNS message can hold so long a label, so no query leaves the machine.
UNKNOWN_HOST = "a" * 64 + ".invalid"


def run(*arguments, **environment):
    options = {"env": {**PLAIN_ENVIRONMENT, **environment}, "timeout": 2 * PATIENCE_SECONDS}
    return subprocess.run([HALYARD, *arguments], capture_output=True, encoding="utf-8", **options)


def doctor(settings, timeout=PATIENCE_SECONDS, **environment):
    """The (verdict, step, words) of each step; a remedy counts among its words."""
    outcome = run("doctor", settings, f"--timeout={timeout}", **environment)
    assert not re.search(f"{PASSWORD}|hy_[0-9a-f]|[\0-\t\v-\x1f\x7f-\x9f]", outcome.stdout) and not outcome.stderr
    lines = [(line[:7].strip(), line[7:19].strip(), line[19:]) for line in re.split(r"\n(?=\S)", outcome.stdout)]
    assert all(verdict in ("ok", "note") for verdict, _, _ in lines[:-1])
    assert outcome.returncode == {"ok": 0, "FAULT": 1}[lines[-1][0]], outcome.stdout
    return lines


def assert_fault(lines, step, *phrases):
    assert lines[-1][:2] == ("FAULT", step), lines
    assert all(phrase in lines[-1][2] for phrase in phrases), lines


def assert_well(lines, steps, notes=()):
    assert [step for _, step, _ in lines] == ["settings", *steps], lines
    assert [step for verdict, step, _ in lines if verdict != "ok"] == list(notes), lines
    return {step: words for _, step, words in lines}


@contextlib.contextmanager
def stand_in(outcome, body, **headers):
    """A server with one answer to everything."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.rfile.read(int(self.headers["Content-Length"] or 0))
            self.send_response_only(outcome)
            for name, value in {"Content_Length": len(body), **headers}.items():
                self.send_header(name.replace("_", "-"), value)
            self.end_headers()
            self.wfile.write(body)

        do_POST = do_GET

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


@pytest.fixture(scope="module")
def plain():
    with halyard("up") as url:
        yield url


@pytest.fixture(scope="module")
def secrets(tmp_path_factory):
    directory = tmp_path_factory.mktemp("doctor") / "secrets"
    assert run("init", directory, "--host", "rti.example").returncode == 0
    (directory / "ann.token").write_text(
        run("token", "create", f"--secrets={directory}", "--kind=federate", "ann").stdout
    )
    return directory


@pytest.fixture(scope="module")
def secure(secrets):
    """Settings that lack only a token."""
    with halyard("up", f"--secrets={secrets}") as url:
        yield f"{url};ca={secrets}/ca.pem"


@pytest.fixture
def closed():
    with reserved_port() as port:
        yield f"http://127.0.0.1:{port}"


def test_a_sound_path(plain):
    words = assert_well(doctor("", HALYARD_SETTINGS=f"{plain}/index"), [*WAY, "index", *REST])
    assert plain in words["settings"] and f"{plain}/local" in words["index"]
    assert re.fullmatch(r"\d+\.\d+ ms on the stream wire\n", words["round trip"])
    assert "soap wire" in assert_well(doctor(f"local={plain};wire=soap"), WAY + REST)["round trip"]


def test_a_sound_path_with_a_proxy_tls_and_a_token(secure, secrets, tmp_path):
    with tinyproxy(tmp_path, f"BasicAuth ann {PASSWORD}") as (proxy, _):
        settings = f"{secure};token.file={secrets}/ann.token"
        words = assert_well(doctor(f"{settings};proxy=http://ann:{PASSWORD}@{proxy}"), [*WAY, "index", *REST])
        assert proxy in words["proxy"] and re.search(r"for rti\.example .*from CN=.*valid 2.* to 2", words["tls"])
        assert_fault(doctor(f"{settings};proxy={proxy}"), "proxy", "wants a user name")
        assert_fault(doctor(f"{settings};proxy=ann:{PASSWORD}2@{proxy}"), "proxy", "refuses the user name")


@pytest.mark.parametrize("arguments", [["a", "b"], ["--token=x"], ["--timeout"], ["--timeout=0"], ["--timeout=nan"]])
def test_a_bad_command_line(arguments):
    outcome = run("doctor", *arguments)
    assert outcome.returncode == 2 and "halyard doctor --help" in outcome.stderr and not outcome.stdout


def test_settings(tmp_path):
    assert_fault(doctor("wire=smoke"), "settings", "stream, soap")
    assert_fault(doctor("", HALYARD_SETTINGS="hy_" + "0" * 64), "settings", "HALYARD_SETTINGS: a token belongs")
    assert_fault(doctor(f"ca={tmp_path}/missing"), "settings", "missing")
    os.mkfifo(tmp_path / "pipe")
    assert_fault(doctor(f"file={tmp_path}/pipe", timeout=0.1), "settings", "not read within 0.1 s")


def test_names(plain):
    assert_fault(doctor(f"http://{UNKNOWN_HOST}"), "name", UNKNOWN_HOST, "DNS")
    assert_fault(doctor(f"{plain};proxy={UNKNOWN_HOST}:3128"), "name", f"the proxy {UNKNOWN_HOST}")
    assert_fault(doctor("http://127.0.0.1:port"), "name", "not a valid URL")


def test_a_closed_port(plain, closed):
    assert_fault(doctor(closed), "tcp", "refused", "halyard up")
    assert_fault(doctor(f"{plain};proxy={closed}"), "tcp", "the proxy", "proxy=none")


def test_a_proxy_from_the_environment(closed):
    assert_fault(doctor(f"http://{UNKNOWN_HOST}", http_proxy=closed), "tcp", "the proxy 127.0.0.1")
    assert_fault(doctor(f"http://{UNKNOWN_HOST}", http_proxy=closed, no_proxy=".invalid"), "name", UNKNOWN_HOST)


def test_a_proxy_without_tunnels(plain, secure, closed, tmp_path):
    with tinyproxy(tmp_path, "ConnectPort 0") as (proxy, _):
        words = assert_well(doctor(f"{plain};proxy={proxy}"), [*WAY, "index", *REST], notes=["stream"])
        assert "refused a tunnel" in words["stream"] and "soap wire" in words["round trip"]
        assert_fault(doctor(f"{plain};proxy={proxy};wire=stream"), "stream", "take wire= out")
        assert_fault(doctor(f"{secure};proxy={proxy}"), "proxy", "allow that host and port")
        assert_fault(doctor(f"{closed};proxy={proxy}"), "proxy", "cannot reach")


def test_the_wrong_scheme_or_authority(plain, secure):
    assert_fault(doctor(plain.replace("http:", "https:")), "tls", "does not speak TLS")
    assert_fault(doctor(secure.replace("https:", "http:")), "tls", "use https://")
    assert_fault(doctor(secure.partition(";")[0]), "tls", "not trusted", "ca=")


@pytest.mark.parametrize("fault, words", [({"days_left": -1}, "has expired"), ({"host": "other"}, "another host name")])
def test_a_faulty_certificate(plain, tmp_path, fault, words):
    ca = Authority(tmp_path, "ours")
    with Forwarder(port_of(plain), ca.issue(**fault)) as front:
        assert_fault(doctor(f"https://localhost:{front.port};ca={ca.path}"), "tls", words)


def test_a_client_certificate_and_one_that_ends_soon(tmp_path):
    ca = Authority(tmp_path, "ours")
    certificate, key = ca.issue("ann")
    with halyard("up", *tls_flags(ca.issue()), f"--client-ca={ca.path}") as url:
        assert_fault(doctor(f"{url};ca={ca.path}"), "tls", "tls.cert=")
        lines = doctor(f"local={url};ca={ca.path};tls.cert={certificate};tls.key={key}")
        assert "renewed soon" in assert_well(lines, WAY + REST, notes=["tls"])["tls"]


def test_tokens(secure, secrets):
    assert_fault(doctor(secure), "token", "401", "token.file=")
    assert_fault(doctor(f"local={secure};token={PASSWORD}"), "token", "401", "the right token")
    assert_fault(doctor(f"{secure};token.file={secrets}/service.token"), "token", "403")


def test_a_server_that_is_not_ours():
    with stand_in(404, b"<html>" * 10000) as url:
        assert_fault(doctor(f"local={url}"), "stream", "404", "address of a Local Service")
    with stand_in(502, b"<html>") as url:
        assert_fault(doctor(url), "http", "a proxy on the way")


def test_a_server_cannot_show_a_secret_or_steer_the_terminal():
    body = f"{PASSWORD}\r\x1b[2J\x9b%n".encode() + b"\xff"
    with stand_in(401, body, Halyard_Refusal="access") as url:
        lines = doctor(f"{url};token={PASSWORD}")
    assert_fault(lines, "token", "(hidden)??[2J?%n?")
    assert lines[-2][:2] == ("note", "tls")


def test_a_local_service_that_cannot_be_reached(plain, closed):
    with stand_in(200, json.dumps({"url": closed.replace("//", f"//ann:{PASSWORD}@")}).encode()) as index:
        assert_fault(doctor(index), "tcp", "--advertise")
    with stand_in(200, json.dumps({"url": f"{closed}/local", "others": [f"{plain}/local"]}).encode()) as index:
        assert_well(doctor(index), [*WAY, "index", "name", "tcp", "index", *WAY, *REST], notes=["tcp", "index"])


def test_faults_that_show_only_after_a_wait(closed):
    with (
        socket.create_server(("127.0.0.1", 0)) as silent,
        halyard("serve", "index") as lone_index,
        halyard("serve", "local", f"--index={closed}") as lone_local,
        ThreadPoolExecutor(3) as pool,
    ):
        all_settings = [f"https://127.0.0.1:{silent.getsockname()[1]}", lone_index, f"local={lone_local}"]
        no_answer, no_local, no_index = pool.map(lambda settings: doctor(settings, timeout=2), all_settings)
    assert_fault(no_answer, "tls", "no proper answer")
    assert_fault(no_local, "index", "halyard serve local")
    assert_fault(no_index, "session", "within 2 s", "--index")
