"""What a server makes of input that another program has compressed, well or badly."""

import gzip
import socket
import zlib
from urllib.parse import urlsplit

import pytest
import requests
from servers import IEEE, PATIENCE_SECONDS

MB = 1024 * 1024
CONNECT = (
    '<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body>'
    f'<connect xmlns="{IEEE}"><localSettingsDesignator/></connect></Body></Envelope>'
).encode()


def deflated_zeroes(megabytes):
    """Blocks that do not refer to what came before them, so that they can be repeated."""
    compressor = zlib.compressobj(wbits=-zlib.MAX_WBITS)
    return (compressor.compress(bytes(MB)) + compressor.flush(zlib.Z_FULL_FLUSH)) * megabytes


@pytest.mark.parametrize(
    "coding, body, outcome, words",
    [
        ("gzip", gzip.compress(CONNECT), 200, "connectResponse"),
        ("identity", CONNECT, 200, "connectResponse"),
        ("gzip", CONNECT, 400, "not whole, valid gzip"),
        ("gzip", gzip.compress(CONNECT)[:-1], 400, "not whole, valid gzip"),
        ("gzip", b"", 400, "not whole, valid gzip"),
        ("gzip", gzip.compress(b"")[:10] + deflated_zeroes(200), 413, "may expand to at most"),
        ("br", CONNECT, 415, "must be gzip"),
    ],
    ids=["good", "plain", "mislabelled", "cut short", "empty", "too large", "unknown"],
)
def test_a_request_body(one_process, coding, body, outcome, words):
    headers = {"Content-Type": "text/xml", "Content-Encoding": coding}
    answer = requests.post(one_process, body, headers=headers, timeout=PATIENCE_SECONDS)
    assert answer.status_code == outcome
    assert words in answer.text


@pytest.mark.parametrize(
    "offer, is_agreed, reason",
    [
        ("permessage-deflate; client_max_window_bits", True, b"over the limit of 64 MB"),
        ("permessage-deflate; server_max_window_bits=9", False, b"a reserved bit is set"),
    ],
)
def test_a_message_that_expands_too_far(one_process, offer, is_agreed, reason):
    url = urlsplit(one_process)
    upgrade = (
        f"GET {url.path} HTTP/1.1\r\nHost: {url.netloc}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
        f"Sec-WebSocket-Key: {'A' * 22}==\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Protocol: halyard\r\n"
        f"Sec-WebSocket-Extensions: {offer}\r\n\r\n"
    )
    payload = deflated_zeroes(65)[:-4]
    header = b"\xc2\xff" + len(payload).to_bytes(8, "big") + bytes(4)
    with socket.create_connection((url.hostname, url.port), PATIENCE_SECONDS) as connection:
        connection.sendall(upgrade.encode())
        with connection.makefile("rb") as answer:
            headers = b"".join(iter(answer.readline, b"\r\n"))
            assert (b"permessage-deflate" in headers) == is_agreed
            connection.sendall(header + payload if is_agreed else header)
            assert answer.read().endswith(reason)
