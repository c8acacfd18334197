"""TLS, proxies and tokens on the way to a service, and what connect says when they are wrong."""

import contextlib
import ssl
import subprocess

import pytest
import requests
from certificates import Authority
from routes import administer, tls_flags
from routes import Forwarder, failure_to_connect, halyard, port_of, rally, reserved_port, tinyproxy
from servers import HALYARD, IEEE, PATIENCE_SECONDS, wait_until

on_each_wire = pytest.mark.parametrize("wire", ["stream", "soap"])
# A federate's first request is a look-up at the index, an upgrade or openPipe.
for_each_first_request = pytest.mark.parametrize("way", ["index=", "wire=stream;local=", "wire=soap;local="])


@pytest.fixture(scope="module")
def directory(tmp_path_factory):
    return tmp_path_factory.mktemp("routes")


@pytest.fixture(scope="module")
def ca(directory):
    return Authority(directory, "ours")


@pytest.fixture(scope="module")
def stranger(directory):
    return Authority(directory, "stranger")


@pytest.fixture(scope="module")
def plain():
    with halyard("up") as url:
        yield url


@pytest.fixture(scope="module")
def secure(ca):
    with halyard("up", *tls_flags(ca.issue()), f"--ca={ca.path}") as url:
        yield url


@pytest.fixture(scope="module")
def mutual(ca, stranger):
    """It takes only clients of the stranger's, which its own certificate is not."""
    with halyard("up", *tls_flags(ca.issue()), f"--client-ca={stranger.path}") as url:
        yield url


@pytest.fixture(scope="module")
def proxy(directory):
    with tinyproxy(directory, "BasicAuth ann sesame") as (address, _):
        yield address


@pytest.fixture(scope="module")
def proxy_without_tunnels(directory):
    with tinyproxy(directory, "ConnectPort 0") as (address, _):
        yield address


@pytest.fixture(scope="module")
def proxy_for_nobody(directory):
    with tinyproxy(directory, "Deny 127.0.0.1") as (address, _):
        yield address


@on_each_wire
def test_bursts_and_lone_messages_cross_tls_and_a_link(secure, ca, wire):
    flags = [f"--index={secure}", f"--ca={ca.path}", f"--wire={wire}", *tls_flags(ca.issue())]
    with halyard("serve", "local", *flags) as other:
        with rally(f"local={secure}", f"local={other}", HALYARD_SETTINGS=f"ca={ca.path};wire={wire}") as players:
            players.play(100, 50_000)
            players.play(1, 2_000_000)
            for _ in range(8):
                players.play()


@on_each_wire
def test_cuts_behind_a_proxy_lose_nothing_and_calls_share_connections(secure, ca, proxy, wire):
    with Forwarder(port_of(secure)) as forwarder:
        settings = f"local=https://localhost:{forwarder.port};ca={ca.path};wire={wire};proxy=http://ann:sesame@{proxy}"
        with rally(settings) as players:
            for _ in range(8):
                players.play()
            uncut = forwarder.count
            assert uncut <= 6
            for _ in range(3):
                players.start(500, 100)
                forwarder.cut()
                assert players.outcome() == "done"
            assert forwarder.count > uncut


@on_each_wire
def test_a_client_certificate_is_taken(mutual, ca, stranger, wire):
    certificate, key = stranger.issue("ann")
    with rally(f"{mutual};ca={ca.path};tls.cert={certificate};tls.key={key};wire={wire}") as players:
        players.play()


def test_one_process_needs_neither_its_advertised_address_nor_a_proxy(ca):
    with reserved_port() as port:
        flags = [f"--advertise=https://localhost:{port}/hla", f"--proxy=127.0.0.1:{port}", *tls_flags(ca.issue())]
        with halyard("up", *flags) as url, rally(f"local={url};ca={ca.path}") as players:
            players.play()
            contract = requests.get(f"{url}/fms?wsdl", verify=ca.path, timeout=PATIENCE_SECONDS)
            assert f'location="https://localhost:{port}/hla/fms"' in contract.text


def test_the_cookie_is_secure_and_has_no_path(secure, ca):
    connect = f'<connect xmlns="{IEEE}"><localSettingsDesignator/></connect>'
    envelope = (
        f'<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>{connect}</e:Body></e:Envelope>'
    )
    answer = requests.post(f"{secure}/local", envelope, verify=ca.path, timeout=PATIENCE_SECONDS)
    assert answer.headers["Set-Cookie"].split("; ")[1:] == ["HttpOnly", "Secure"]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_tls_before_1_2_is_refused(secure, ca):
    def shake_hands(version):
        context = ssl.create_default_context(cafile=ca.path)
        context.set_ciphers("ALL:@SECLEVEL=0")
        context.minimum_version = context.maximum_version = version
        with context.wrap_socket(ssl.socket(), server_hostname="localhost") as connection:
            connection.connect(("127.0.0.1", port_of(secure)))
            return connection.version()

    assert shake_hands(ssl.TLSVersion.TLSv1_2) == "TLSv1.2"
    with pytest.raises(OSError):
        shake_hands(ssl.TLSVersion.TLSv1_1)


def test_federates_and_links_turn_to_soap_where_tunnels_are_refused(plain, proxy_without_tunnels):
    flags = ["serve", "local", f"--index={plain}", f"--proxy={proxy_without_tunnels}"]
    with halyard(*flags) as first, halyard(*flags) as second:
        with rally(f"local={first}", f"local={second}", HALYARD_SETTINGS=f"proxy={proxy_without_tunnels}") as players:
            players.play(100)


@for_each_first_request
def test_each_fault_of_a_certificate_is_named(secure, plain, ca, stranger, way):
    assert f"is not trusted: no authority in {stranger.path}" in failure_to_connect(f"{way}{secure};ca={stranger.path}")
    by_number = secure.replace("localhost", "127.0.0.1")
    assert "is for another host name" in failure_to_connect(f"{way}{by_number};ca={ca.path}")
    with Forwarder(port_of(plain), ca.issue(days_left=-1)) as expired:
        assert "has expired" in failure_to_connect(f"{way}https://localhost:{expired.port};ca={ca.path}")


def test_the_system_does_not_trust_a_private_authority(secure):
    assert "no authority in the system's list has signed it; name the file" in failure_to_connect(secure)


@for_each_first_request
def test_the_wrong_scheme_is_named(secure, plain, ca, way):
    assert "does not speak TLS; use http://" in failure_to_connect(f"{way}https{plain[4:]};ca={ca.path}")
    assert "speaks only TLS; use https://" in failure_to_connect(f"{way}http{secure[5:]}")


@for_each_first_request
def test_each_fault_of_a_client_certificate_is_named(mutual, ca, stranger, way):
    def failure_with(certificate, key):
        return failure_to_connect(f"{way}{mutual};ca={ca.path};tls.cert={certificate};tls.key={key}")

    assert "needs a client certificate" in failure_to_connect(f"{way}{mutual};ca={ca.path}")
    assert "an authority that" in failure_with(*ca.issue("ann"))
    assert "The client certificate has expired" in failure_with(*stranger.issue("ann", days_left=-1))
    assert "they are not a pair" in failure_with(stranger.issue("ann")[0], stranger.issue("bob")[1])


@for_each_first_request
@pytest.mark.parametrize("server", ["plain", "secure"])
def test_each_refusal_of_a_proxy_is_named(request, ca, proxy, proxy_for_nobody, server, way):
    def failure_through(address):
        return failure_to_connect(f"{way}{request.getfixturevalue(server)};ca={ca.path};proxy=http://{address}")

    assert f"the proxy at {proxy} wants a user name and a password" in failure_through(proxy)
    refusal = failure_through(f"ann:guess@{proxy}")
    assert "refuses the user name or the password" in refusal and "guess" not in refusal
    with reserved_port() as port:
        assert f"cannot reach the proxy at 127.0.0.1:{port}: Connection refused" in failure_through(f"127.0.0.1:{port}")
    if server == "secure" or "stream" not in way:
        assert "does not let us through to" in failure_through(proxy_for_nobody)


def test_a_server_that_stops_tells_its_federates_through_tls(ca):
    with contextlib.ExitStack() as federates:
        with halyard("up", *tls_flags(ca.issue())) as url:
            players = federates.enter_context(rally(f"{url};ca={ca.path}"))
        players.start()
        assert "was told to stop" in players.outcome()


def test_a_service_says_once_that_it_does_not_trust_the_index(secure, stranger, tmp_path):
    log = tmp_path / "log"
    with Forwarder(port_of(secure)) as index, log.open("w") as output:
        flags = [f"--index=https://localhost:{index.port}", f"--ca={stranger.path}", "--lease=0.1"]
        with halyard("serve", "fms", *flags, log=output):
            wait_until(lambda: index.count > 10)
            (line,) = log.read_text().splitlines()
    assert "is not trusted" in line and "--ca" in line


def test_bad_files_are_refused_at_the_start(ca, directory):
    def refusal(*flags):
        command = [HALYARD, "up", "--listen=127.0.0.1:0", *flags]
        result = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS)
        assert result.returncode and not result.stdout
        return result.stderr

    certificate, key = ca.issue()
    missing = directory / "missing"
    assert f"certificate file {missing}: No such file" in refusal(*tls_flags([missing, key]))
    assert f"key file {directory}: Is a directory" in refusal(*tls_flags([certificate, directory]))
    assert f"{key} holds no CERTIFICATE" in refusal(*tls_flags([key, certificate]))
    assert "does not belong to the certificate" in refusal(*tls_flags([certificate, ca.issue()[1]]))
    assert " expired on " in refusal(*tls_flags(ca.issue(days_left=-1)))
    assert "go together" in refusal(f"--tls-cert={certificate}")
    assert "--client-ca needs --tls-cert" in refusal(f"--client-ca={ca.path}")
    assert f"{key} holds no CERTIFICATE" in refusal(f"--ca={key}")
    assert "sesame" not in refusal("--proxy=ftp://ann:sesame@proxy")
    invalid = "InvalidLocalSettingsDesignator"
    assert f"authorities {missing}: No such file" in failure_to_connect(f"ca={missing}", invalid)
    assert "go together" in failure_to_connect(f"tls.key={key}", invalid)


@on_each_wire
def test_files_from_windows_work(ca, tmp_path, wire):
    def resaved(path):
        (tmp_path / path.name).write_text(path.read_text(), encoding="utf-8-sig", newline="\r\n")
        return tmp_path / path.name

    authority, certificate, key = map(resaved, [ca.path, *ca.issue()])
    with halyard("up", *tls_flags([certificate, key]), f"--client-ca={authority}") as url:
        with rally(f"{url};ca={authority};tls.cert={certificate};tls.key={key};wire={wire}") as players:
            players.play()


@pytest.fixture(scope="module")
def secrets(directory):
    administer("init", directory / "secrets", "--host=localhost")
    return directory / "secrets"


@pytest.fixture(scope="module")
def guarded(secrets):
    with halyard("up", f"--secrets={secrets}") as url:
        yield url


@pytest.mark.parametrize("way", ["index=", "local=", "wire=soap;local="])
def test_a_wrong_token_is_named_and_not_quoted(guarded, secrets, way):
    settings = f"{way}{guarded};ca={secrets}/ca.pem"
    assert "needs a token" in failure_to_connect(settings)
    refusal = failure_to_connect(f"{settings};token=sesame")
    assert 'HTTP 401, "The token is not known here' in refusal and "sesame" not in refusal
    if way != "index=":
        assert "HTTP 403" in failure_to_connect(f"{settings};token.file={secrets}/operator.token")
