"""Federates that are only SOAP clients move to a new cookie jar, and outlast a durable Local Service."""

import contextlib
import os
import socket
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest
import requests
from plain import Federate, attribute_set, attribute_values, callbacks_in
from servers import HALYARD, PATIENCE_SECONDS, ROOT, die_with_parent, fault, service, wait_until

CONTRACT = ROOT / "wsdl/local.wsdl"
NOMAD = HALYARD.parents[1] / "examples/nomad/nomad"


class Pair:
    """ann sends numbers to bob."""

    def __init__(self, endpoint: str, federation: str, settings: str = "") -> None:
        self.endpoint = endpoint
        ann, bob = Federate(self.client(), settings), Federate(self.client())
        ann.create(federation)
        ann.join(federation, "ann")
        self.ann, self.bob, self.handle = ann.rti, bob.rti, bob.join(federation, "bob")
        vehicle, self.speed = ann.vehicle()
        self.bob.subscribeObjectClassAttributes(vehicle, attribute_set(self.speed))
        self.ann.publishObjectClassAttributes(vehicle, attribute_set(self.speed))
        self.van = self.ann.registerObjectInstance(vehicle)
        bob.expect("discoverObjectInstance")

    def client(self) -> Any:
        return service(CONTRACT, self.endpoint)

    def send(self, *numbers: int) -> None:
        for number in numbers:
            self.ann.updateAttributeValues(self.van, attribute_values({self.speed: b"x"}), bytes([number]))

    def take(self, most: int = 100) -> list[int]:
        return [fields["userSuppliedTag"][0] for _, fields in callbacks_in(self.bob.evokeMultipleCallbacks(most))]

    def attach(self, token: str) -> None:
        self.bob = self.client()
        assert self.bob.attach(token) == self.handle


@pytest.fixture
def pair(one_process: str, request: pytest.FixtureRequest) -> Pair:
    return Pair(one_process, request.node.name)


def test_a_new_cookie_jar_gets_the_callbacks_that_were_not_returned(pair: Pair) -> None:
    pair.send(1, 2, 3, 4)
    assert pair.take(2) == [1, 2]
    token = pair.bob.detach()
    pair.send(5)
    pair.attach(token)
    assert pair.take(1) == [3]
    pair.attach(pair.bob.detach())
    assert pair.take() == [4, 5]
    assert pair.bob.getObjectInstanceName(pair.van) == pair.ann.getObjectInstanceName(pair.van)


def test_the_old_cookie_is_locked_out(pair: Pair) -> None:
    old, token = pair.bob, pair.bob.detach()
    pair.send(1)
    assert old.detach() == token  # in case the answer was lost
    with fault("NotConnected", ""):
        old.evokeMultipleCallbacks(1)
    pair.attach(token)
    for call in (lambda: old.evokeMultipleCallbacks(1), old.detach, lambda: old.resignFederationExecution("NoAction")):
        with fault("NotConnected", ""):
            call()
    assert pair.take() == [1]


def test_a_wait_of_the_old_client_takes_nothing_with_it(pair: Pair) -> None:
    with ThreadPoolExecutor() as threads:
        waits = [threads.submit(pair.bob.waitForCallbacks, 1, PATIENCE_SECONDS) for _ in range(2)]
        wait_until(lambda: any(wait.done() for wait in waits))  # the later one has replaced it
        token = pair.bob.detach()
        pair.send(1)
        assert [callbacks_in(wait.result()) for wait in waits] == [[], []]
    pair.attach(token)
    assert pair.take() == [1]


def test_only_the_token_attaches_and_only_once(pair: Pair) -> None:
    token = pair.bob.detach()
    for wrong in ("", "ünï" * 20, token[:31], token[1:]):
        with fault("ConnectionFailed", "no federate waits"):
            pair.client().attach(wrong)
    with fault("AlreadyConnected", "takes the place of connect"):
        pair.ann.attach(token)
    with fault("InvalidLocalSettingsDesignator", "colour"):
        pair.client().attach(token, "colour=red")
    pair.attach(f" {token}\r\n")
    with fault("ConnectionFailed", "used already"):
        pair.client().attach(token)


def run_nomad(*arguments: str | Path, settings: str = "") -> subprocess.CompletedProcess[str]:
    environment = {**os.environ, "HALYARD_SETTINGS": settings}
    return subprocess.run(
        [NOMAD, *arguments], env=environment, capture_output=True, text=True, timeout=PATIENCE_SECONDS
    )


def test_the_library_cannot_take_over_from_a_plain_client(pair: Pair, tmp_path: Path) -> None:
    token = pair.bob.detach()
    (tmp_path / "luggage").write_text(f"{token}\n0 0 0 0\n")
    assert "detached through the Web Services API" in run_nomad("resume", tmp_path / "luggage").stderr
    pair.attach(token)


def test_a_plain_client_cannot_take_over_from_the_library(one_process: str, tmp_path: Path) -> None:
    fom, luggage = ROOT / "examples/nomad/nomad.xml", tmp_path / "luggage"
    index = one_process.removesuffix("/local")
    with ThreadPoolExecutor() as threads:
        partner = threads.submit(run_nomad, "partner", fom, settings=index)
        run_nomad("start", fom, luggage, settings=index).check_returncode()
        with fault("ConnectionFailed", "detached through the library"):
            service(CONTRACT, one_process).attach(luggage.read_text().split()[0])
        while luggage.exists():
            run_nomad("resume", luggage).check_returncode()
        partner.result().check_returncode()


@contextlib.contextmanager
def until_killed(address: str, data: Path) -> Iterator[None]:
    command: list[str | Path] = [HALYARD, "up", f"--listen={address}", "--data", data, "--log-level=warning"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, preexec_fn=die_with_parent) as process:
        try:
            assert process.stdout and process.stdout.readline().startswith(b"listening on")
            wait_until(lambda: requests.get(f"http://{address}/healthz", timeout=PATIENCE_SECONDS).ok)
            yield
        finally:
            process.kill()


def test_cookies_and_tokens_outlast_a_durable_service(tmp_path: Path) -> None:
    with socket.socket() as holder:  # keeps the port ours between two servers
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{holder.getsockname()[1]}"
        with until_killed(address, tmp_path):
            pair = Pair(f"http://{address}/local", "durable", "durable=true")
            pair.send(1, 2, 3)
            assert pair.take(1) == [1]
        with until_killed(address, tmp_path):
            pair.send(4)
            assert pair.take(2) == [2, 3]
            old, token = pair.bob, pair.bob.detach()
        with until_killed(address, tmp_path):
            pair.attach(token)
            pair.send(5)
        with until_killed(address, tmp_path):
            with fault("NotConnected", ""):
                old.evokeMultipleCallbacks(1)
            assert pair.take() == [4, 5]
            pair.bob.resignFederationExecution("NoAction")
            pair.ann.resignFederationExecution("DeleteObjects")
            pair.ann.destroyFederationExecution("durable")
