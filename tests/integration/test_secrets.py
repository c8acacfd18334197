"""halyard init and halyard token."""

import hashlib
import json
import re
import socket
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from servers import HALYARD, PATIENCE_SECONDS

PUBLIC, PRIVATE = 0o644, 0o600


def halyard(*arguments):
    return subprocess.run([HALYARD, *arguments], capture_output=True, text=True, timeout=PATIENCE_SECONDS, umask=0)


def token(secrets, verb, *arguments):
    return halyard("token", verb, "--secrets", secrets, *arguments)


def contents(directory):
    return {file.name: file.read_bytes() for file in directory.iterdir()}


def modes(directory):
    return {file.name: file.stat().st_mode & 0o777 for file in directory.iterdir()}


@pytest.fixture
def secrets(tmp_path):
    made = halyard("init", tmp_path / "first", "--host", "head.example", "192.0.2.1", "--host=2001:db8::1")
    assert made.returncode == 0 and "https://head.example:8516" in made.stdout and "hy_" not in made.stdout
    return tmp_path / "first"


def shake_hands(server, client, name):
    """Each end shows its directory's certificate, and checks the other's strictly, with OpenSSL."""
    contexts = [ssl.SSLContext(protocol) for protocol in (ssl.PROTOCOL_TLS_SERVER, ssl.PROTOCOL_TLS_CLIENT)]
    for context, directory in zip(contexts, (server, client)):
        context.load_cert_chain(directory / "cert.pem", directory / "key.pem")
        context.load_verify_locations(directory / "ca.pem")
        context.verify_mode, context.verify_flags = ssl.CERT_REQUIRED, ssl.VERIFY_X509_STRICT
    near, far = socket.socketpair()
    with ThreadPoolExecutor() as threads, near, far:
        accepted = threads.submit(contexts[0].wrap_socket, far, server_side=True)
        with contexts[1].wrap_socket(near, server_hostname=name):
            accepted.result().close()


def test_the_certificate_names_each_host_and_loopback(secrets):
    for name in ("head.example", "192.0.2.1", "2001:db8::1", "localhost", "127.0.0.1", "::1"):
        shake_hands(secrets, secrets, name)
    with pytest.raises(ssl.SSLCertVerificationError):
        shake_hands(secrets, secrets, "other.example")


def test_only_certificates_are_public(secrets):
    private = ["ca.key", "key.pem", "tokens", "service.token", "operator.token"]
    assert modes(secrets) == {"ca.pem": PUBLIC, "cert.pem": PUBLIC, **dict.fromkeys(private, PRIVATE)}
    assert secrets.stat().st_mode & 0o777 == 0o700


def test_a_further_host_and_a_client_get_what_they_need_and_no_more(secrets, tmp_path):
    east, client = tmp_path / "east", tmp_path / "client"
    assert halyard("init", east, "--from", secrets, "--host", "east.example").returncode == 0
    assert halyard("init", client, "--from", secrets, "--client", "tank").returncode == 0
    assert modes(client) == {"ca.pem": PUBLIC, "cert.pem": PUBLIC, "key.pem": PRIVATE}
    assert modes(east) == {**modes(client), "service.token": PRIVATE}
    assert "'east.example-2'" in halyard("init", tmp_path / "new", "--from", secrets, "--host", "east.example").stdout
    assert token(secrets, "list").stdout.endswith("operator\neast.example\tservice\neast.example-2\tservice\n")
    shake_hands(east, client, "east.example")
    with pytest.raises(ssl.SSLCertVerificationError):
        shake_hands(client, east, "tank")


def test_init_replaces_nothing_and_leaves_nothing_half_done(secrets, tmp_path):
    other = tmp_path / "other"
    other.mkdir()
    (other / "service.token").write_text("mine")
    before = contents(secrets), contents(other)
    for arguments in ([secrets], [other], [other, "--from", secrets]):
        refused = halyard("init", *arguments, "--host", "a")
        assert refused.returncode == 1 and "is there already" in refused.stderr
        assert (contents(secrets), contents(other)) == before


@pytest.mark.parametrize("host", ["head:8516", "https://head", "a b", "10.0.0.256", "a..b", "[::1]", "é"])
def test_init_refuses_what_is_no_host(tmp_path, host):
    refused = halyard("init", tmp_path / "new", "--host", host)
    assert refused.returncode == 2 and f"not '{host}'" in refused.stderr and not (tmp_path / "new").exists()


def test_a_token_is_stored_hashed_listed_and_revoked(secrets):
    made = token(secrets, "create", "--kind=federate", "--federation", 'A "b"', "--federation=Ç", "tank").stdout
    assert re.fullmatch("hy_[0-9a-f]{64}\n", made)
    digest = hashlib.sha256(made.strip().encode()).hexdigest()
    stored = {"name": "tank", "kind": "federate", "sha256": digest, "federations": ['A "b"', "Ç"]}
    assert json.loads((secrets / "tokens").read_text())[-1] == stored
    assert token(secrets, "revoke", "operator").returncode == 0
    assert token(secrets, "list").stdout == 'service\tservice\ntank\tfederate\tA "b"\tÇ\n'


def test_changes_at_the_same_time_all_count_and_keep_the_mode(secrets):
    (secrets / "tokens").chmod(0o640)
    names = [f"federate{number}" for number in range(16)]
    with ThreadPoolExecutor(len(names)) as threads:
        made = set(threads.map(lambda name: token(secrets, "create", "--kind=federate", name).stdout, names))
    assert len(made) == len(names)
    assert sorted(re.findall(r"federate\d+", token(secrets, "list").stdout)) == sorted(names)
    assert modes(secrets)["tokens"] == 0o640


@pytest.mark.parametrize(
    "arguments, status, complaint",
    [
        ("create --kind=service service", 1, "called 'service' already"),
        ("create --kind=operator --federation=A new", 1, "only a federate's token"),
        ("create --kind=root new", 2, "--kind must be service, operator or federate"),
        ("create new", 2, "--kind must be"),
        ("create --kind=federate", 2, "create takes one name"),
        ("revoke nobody", 1, "no token has that name"),
        ("rotate", 2, "create, list or revoke"),
    ],
)
def test_a_bad_order_changes_nothing(secrets, arguments, status, complaint):
    before, refused = contents(secrets), token(secrets, *arguments.split())
    assert (refused.returncode, refused.stdout, contents(secrets)) == (status, "", before)
    assert complaint in refused.stderr


@pytest.mark.parametrize(
    "change, complaint",
    [
        ({"federation": ["A"]}, "entry 1: 1 object item(s) left unpacked: federation"),
        ({"federations": []}, "one or more names"),
        ({"sha256": "00"}, "64 hexadecimal digits"),
        ({"kind": "root"}, "its kind must be"),
    ],
)
def test_a_damaged_table_is_named_and_kept(secrets, change, complaint):
    text = json.dumps([{"name": "a", "kind": "federate", "sha256": "0" * 64, **change}])
    (secrets / "tokens").write_text(text)
    assert complaint in token(secrets, "create", "--kind=federate", "new").stderr
    assert (secrets / "tokens").read_text() == text


def test_a_table_saved_on_windows_reads_the_same(secrets):
    table, listed = secrets / "tokens", token(secrets, "list").stdout
    table.write_bytes(table.read_text().replace("\n", "\r\n").encode("utf-8-sig"))
    assert token(secrets, "list").stdout == listed
