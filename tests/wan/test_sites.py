"""A time-managed federation over three sites gives the trace that it gives on one host."""

import contextlib
import os
import random
import re
import socket
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import pytest

from tests.wan.network import BUILD, HALYARD, Host, Network, wait_until
from tests.wan.sites import FRONT_DOOR, NAMES, OUTSIDER, PORTS, PROXY, PROXY_PASSWORD, PROXY_PORT
from tests.wan.sites import Sites, reset_connections

GOSSIP = BUILD / "tests/wan/gossip"
FEDERATES, STEPS = 5, 100
WIRES = ["stream", "soap"]
CUT_SECONDS = 10
SEED = int(os.environ.get("WAN_SEED", "1"))

Traces = list[list[str]]


class Federation:
    """The first federate takes only as many steps as it is allowed, and so holds the others back."""

    def __init__(self, seats: list[tuple[Host, str]]) -> None:
        self.network = seats[0][0].network
        self.allowed = 0
        self.federates = []
        for rank, (host, settings) in enumerate(seats):
            pace = subprocess.DEVNULL if rank else subprocess.PIPE
            with self.trace_file(rank).open("w") as trace:
                arguments = [settings, str(rank), str(len(seats)), str(STEPS)]
                self.federates.append(host.start(f"gossip{rank}", GOSSIP, *arguments, stdin=pace, stdout=trace))

    def trace_file(self, rank: int) -> Path:
        return self.network.directory / f"gossip{rank}.trace"

    def check_health(self) -> None:
        assert not any(federate.poll() for federate in self.federates), "a federate has failed"

    def steps_taken(self) -> int:
        self.check_health()
        return self.trace_file(0).read_text().count("granted")

    def allow(self, steps: int) -> None:
        pace = self.federates[0].stdin
        assert pace
        os.write(pace.fileno(), b"." * steps)
        self.allowed += steps

    def catch_up(self) -> None:
        wait_until(lambda: self.steps_taken() == self.allowed, f"step {self.allowed} is taken")

    def has_ended(self) -> bool:
        has_ended = all(federate.poll() is not None for federate in self.federates)
        self.check_health()
        return has_ended

    def finish(self) -> Traces:
        self.allow(STEPS - self.allowed)
        wait_until(self.has_ended, "the federates have ended")
        return [self.trace_file(rank).read_text().splitlines() for rank in range(len(self.federates))]


@pytest.fixture(scope="module")
def single_host_traces(tmp_path_factory: pytest.TempPathFactory) -> Traces:
    with Network(tmp_path_factory.mktemp("single"), {}) as network, network.explaining():
        host = Host(network, "single")
        host.serve("up", PORTS["index"], HALYARD, "up")
        traces = Federation([(host, "")] * FEDERATES).finish()
    for trace in traces:
        assert sum(line.startswith("granted") for line in trace) == STEPS
        assert sum(line.startswith("heard") for line in trace) >= (FEDERATES - 1) * (STEPS - 1)
    return traces


@contextlib.contextmanager
def open_sites(directory: Path, wire: str) -> Iterator[Sites]:
    with Network(directory, NAMES) as network, network.explaining():
        sites = Sites(network, wire)
        sites.open("Gossip")
        yield sites


def start_federation(sites: Sites) -> Federation:
    """A federate on each site's Local Service, and two that use the cluster's from afar, as if they had none."""
    index = f"index={FRONT_DOOR}"
    return Federation(
        [
            (sites.node, sites.settings(index, "site=cluster")),
            (sites.east, sites.settings(index, "site=east")),
            (sites.west, sites.settings("local=https://west.example.org:8517")),
            (sites.east, sites.settings(index, "site=cluster")),
            (sites.west, sites.settings(index, "site=cluster", f"proxy={PROXY}")),
        ]
    )


def frames_replayed(sites: Sites) -> int:
    """By the cluster's Local Service, on its links."""
    return sum(map(int, re.findall(r"resumed the link .*replaying (\d+) frame", sites.network.log("node-local"))))


@pytest.mark.parametrize("wire", WIRES)
def test_three_sites_give_the_single_host_trace(tmp_path: Path, single_host_traces: Traces, wire: str) -> None:
    with open_sites(tmp_path, wire) as sites:
        assert start_federation(sites).finish() == single_host_traces
        logs = sites.network.logs()
        assert f"linked to https://west.example.org:8517/local through {FRONT_DOOR}/local/" in logs["east-local"]
        assert f"linked to https://east.example.org:8517/local through {FRONT_DOOR}/local/" in logs["west-local"]
        assert "CONNECT head.example.org:443" in logs["tinyproxy"]
        assert not re.search(f"{FRONT_DOOR}.*trying the soap wire", "".join(logs.values()))
        for secret in (sites.token, (sites.secrets / "service.token").read_text().strip(), PROXY_PASSWORD):
            assert not [name for name, log in logs.items() if secret in log]


def cut_both_sites(sites: Sites, federation: Federation, chance: random.Random) -> None:
    """The first federate sends into the cut. One site's connections are then reset, which the far ends cannot know."""
    replayed = frames_replayed(sites)
    gates = [sites.east_gate, sites.west_gate]
    for gate in gates:
        sites.cut(gate)
    federation.allow(5)
    time.sleep(CUT_SECONDS)
    assert federation.steps_taken() < federation.allowed, "the cut did not hold the federation up"
    assert reset_connections(chance.choice([sites.east, sites.west_gate]))
    for gate in gates:
        sites.mend(gate)
    federation.catch_up()
    assert frames_replayed(sites) > replayed


def reset_in_mid_flight(host: Host, federation: Federation, chance: random.Random) -> None:
    federation.allow(chance.randint(4, 8))
    time.sleep(chance.uniform(0, 0.02))
    assert reset_connections(host)


@pytest.mark.parametrize("wire", WIRES)
def test_cuts_and_resets_change_nothing(tmp_path: Path, single_host_traces: Traces, wire: str) -> None:
    chance = random.Random(f"{SEED} {wire}")
    with open_sites(tmp_path, wire) as sites:
        federation = start_federation(sites)
        federation.allow(1)
        victims = [sites.node, sites.head, sites.east, sites.west, sites.west_gate]
        chance.shuffle(victims)
        cut_turn = chance.randrange(len(victims))
        for turn, victim in enumerate(victims):
            federation.catch_up()
            if turn == cut_turn:
                cut_both_sites(sites, federation, chance)
            reset_in_mid_flight(victim, federation, chance)
        assert federation.finish() == single_host_traces
        for log in map(sites.network.log, ["east-local", "west-local"]):
            assert re.search(r"resumed the link to \S+ through", log)
            assert "resumed a federate's session" in log


def reachable(host: Host, targets: list[tuple[str, int]]) -> set[tuple[str, int]]:
    """Those that accept a connection. A dropped attempt gets no answer, so all are made at once."""
    with contextlib.ExitStack() as stack:
        attempts = {target: stack.enter_context(host.socket()) for target in targets}
        for target, attempt in attempts.items():
            attempt.setblocking(False)
            attempt.connect_ex(target)
        time.sleep(0.5)
        connected = {target for target, attempt in attempts.items() if is_connected(attempt)}
    return connected


def is_connected(attempt: socket.socket) -> bool:
    with contextlib.suppress(OSError):
        return bool(attempt.getpeername())
    return False


def test_the_firewalls_let_nothing_else_through(tmp_path: Path) -> None:
    """Every host listens on every port that is tried, so only a firewall can be what refuses."""
    ports = [22, 80, 443, PROXY_PORT, *PORTS.values()]
    with Network(tmp_path, NAMES) as network, contextlib.ExitStack() as stack:
        sites = Sites(network, "stream")
        for host in (sites.internet, sites.head, sites.node, sites.east_gate, sites.east, sites.west_gate, sites.west):
            for port in ports:
                listener = stack.enter_context(host.socket())
                listener.bind(("", port))
                listener.listen()

        front_door, proxy = (NAMES["head.example.org"], 443), (NAMES["proxy.example.org"], PROXY_PORT)
        for host, own, allowed in [
            (sites.internet, OUTSIDER, {front_door}),
            (sites.node, NAMES["node.example.org"], {front_door}),
            (sites.east, NAMES["east.example.org"], {front_door, (OUTSIDER, 443)}),
            (sites.west, NAMES["west.example.org"], {proxy, (NAMES["west-gate.example.org"], PROXY_PORT)}),
        ]:
            targets = [(address, port) for address in (OUTSIDER, *NAMES.values()) for port in ports]
            assert reachable(host, targets) == allowed | {(own, port) for port in ports}, host.name
