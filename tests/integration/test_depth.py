"""--max-depth reaches the SOAP decoder and the FOM readers."""

import pytest
import requests
from plain import Federate
from servers import IEEE, PATIENCE_SECONDS, data_uri, fault, server, service

DEPTH = 16
REFUSAL = f"nested deeper than the limit of {DEPTH} levels (--max-depth)"


@pytest.fixture(scope="module")
def local():
    with server("up", f"--max-depth={DEPTH}") as url:
        yield f"{url}/local"


def connect_with_header(local: str, depth: int) -> requests.Response:
    header = "<a>" * (depth - 2) + "</a>" * (depth - 2)
    body = "<connect><localSettingsDesignator/></connect>"
    spaces = f"xmlns:e='http://schemas.xmlsoap.org/soap/envelope/' xmlns='{IEEE}'"
    envelope = f"<e:Envelope {spaces}><e:Header>{header}</e:Header><e:Body>{body}</e:Body></e:Envelope>"
    return requests.post(local, envelope, timeout=PATIENCE_SECONDS)


def fed(depth: int) -> str:
    return data_uri(b"(FED (objects " + b"(class A " * (depth - 2) + b")" * depth)


def xml(depth: int) -> str:
    return data_uri(b"<objectModel>" + b"<notes>" * (depth - 1) + b"</notes>" * (depth - 1) + b"</objectModel>")


def test_a_request_is_held_to_the_limit(local):
    assert connect_with_header(local, DEPTH).status_code == 200
    assert REFUSAL in connect_with_header(local, DEPTH + 1).text


@pytest.mark.parametrize("module", [fed, xml])
def test_a_module_is_held_to_the_limit(local, module):
    federate, name = Federate(service(f"{local}?wsdl", local)), module.__name__
    with fault("ErrorReadingFDD", REFUSAL):
        federate.create(name, module(DEPTH + 1))
    with fault("ErrorReadingMIM", REFUSAL):
        federate.create(name, mim=module(DEPTH + 1))
    federate.create(name, module(DEPTH))
    with fault("ErrorReadingFDD", REFUSAL):
        federate.join(name, "ann", module(DEPTH + 1))
