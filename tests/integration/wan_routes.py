"""What takes seconds to show, or needs nginx. `make test-wan` runs these."""

import contextlib
import time

import pytest
import requests
from certificates import Authority
from routes import Forwarder, administer
from routes import failure_to_connect, halyard, is_listening, port_of, rally, reserved_port, running, tinyproxy
from servers import PATIENCE_SECONDS, wait_until


@pytest.fixture
def guarded(tmp_path):
    """Its secrets are in `tmp_path`."""
    administer("init", tmp_path / "secrets", "--host=localhost")
    with halyard("up", f"--secrets={tmp_path}/secrets") as url:
        yield url


@contextlib.contextmanager
def nginx(directory, port, files, rules):
    temporary = "".join(
        f"{kind}_temp_path {directory};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (directory / "nginx.conf").write_text(
        f"""daemon off; master_process off; pid {directory}/pid; events {{}}
        http {{ access_log off; {temporary} server {{
            listen 127.0.0.1:{port} ssl; ssl_certificate {files[0]}; ssl_certificate_key {files[1]}; {rules} }} }}"""
    )
    with running("/usr/sbin/nginx", "-c", directory / "nginx.conf", "-e", directory / "nginx.log"):
        wait_until(lambda: is_listening(port))
        yield


@pytest.mark.parametrize("rules", [["Timeout 1"], ["Timeout 1", "ConnectPort 0"]], ids=["tunnels", "no tunnels"])
def test_a_proxy_that_cuts_idle_connections_causes_only_pauses(tmp_path, rules):
    log = tmp_path / "log"
    with tinyproxy(tmp_path, *rules) as (proxy, proxy_log), halyard("up") as index, log.open("w") as output:
        flags = ["serve", "local", f"--index={index}", f"--proxy={proxy}"]
        with halyard(*flags, log=output) as first, halyard(*flags, log=output) as second:
            with rally(f"local={first};proxy={proxy}", f"local={second};proxy={proxy}") as players:
                for _ in range(3):
                    players.play(100)
                    before = proxy_log.read_text().count("Request")
                    time.sleep(4)
                    assert proxy_log.read_text().count("Request") - before < 400, "something asks in a loop"
                players.play(100)
            assert log.read_text() == ""


def test_nginx_that_ends_tls_strips_a_prefix_and_drops_upgrades(tmp_path):
    ca = Authority(tmp_path, "ours")
    certificate, key = ca.issue("ann")
    with reserved_port() as port:
        front = f"https://localhost:{port}/hla"
        with halyard("up", f"--advertise={front}", "--insecure") as url:
            rules = f"ssl_client_certificate {ca.path}; ssl_verify_client on; proxy_read_timeout 1s;"
            rules += f"location /hla/ {{ proxy_pass http://127.0.0.1:{port_of(url)}/; }}"
            with nginx(tmp_path, port, ca.issue(), rules):
                for way in (front, f"local={front}"):
                    assert "needs a client certificate" in failure_to_connect(f"{way};ca={ca.path}")
                    assert "speaks only TLS" in failure_to_connect(way.replace("https", "http"))
                with rally(f"{front};ca={ca.path};tls.cert={certificate};tls.key={key}") as players:
                    players.play(100)
                    time.sleep(2.5)
                    players.play(100)


@pytest.mark.parametrize("wire", ["stream", "soap"])
def test_a_revoked_token_ends_a_session_that_resumes(guarded, tmp_path, wire):
    secrets = tmp_path / "secrets"
    token = administer("token", "create", f"--secrets={secrets}", "--kind=federate", wire)
    (tmp_path / "token").write_text(f"{token}\r\n", encoding="utf-16")

    def status_of_look_up():
        headers = {"Authorization": f"Bearer {token}"}
        return requests.get(
            f"{guarded}/api/local", headers=headers, verify=secrets / "ca.pem", timeout=PATIENCE_SECONDS
        ).status_code

    wait_until(lambda: status_of_look_up() == 200)
    with Forwarder(port_of(guarded)) as forwarder:
        settings = f"local=https://localhost:{forwarder.port};ca={secrets}/ca.pem;token.file={tmp_path}/token"
        with rally(f"{settings};wire={wire};lease=3600") as players:
            players.play()
            administer("token", "revoke", f"--secrets={secrets}", wire)
            wait_until(lambda: status_of_look_up() == 401)
            forwarder.cut()
            players.start()
            assert "revoked" in players.outcome()
