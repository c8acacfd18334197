"""python3 -m bench.wan.main SECONDS    measures two sites that are 100 ms apart, with TLS and tokens

    near (Local Service) --- hub (`halyard up`, and the router) --- 100 ms --- far (Local Service)

For a relayed link the hub refuses to route to the Local Services, and its own Local Service carries the link.
Each trial checks what is delivered, and prints a JSON line."""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from bench.wan import floor
from tests.wan.network import BUILD, HALYARD, Host, Network, output_of, wait_until

DELAY_MS = 100
NEAR, NEAR_GATEWAY, HUB, FAR = "10.0.1.2", "10.0.1.1", "10.0.2.1", "10.0.2.2"
PORT = 8516
MESSAGE_BYTES = 100

Figures = dict[str, Any]


class TwoSites:
    def __init__(self, network: Network, wire: str, link: str) -> None:
        self.network, self.wire, self.link = network, wire, link
        self.secrets = network.directory / "secrets"
        self.near, self.hub, self.far = (Host(network, name) for name in ("near", "hub", "far"))
        self.lay_cables()
        self.start_services()

    def lay_cables(self) -> None:
        self.hub.add_bridge("lan")
        self.hub.set_address("lan", NEAR_GATEWAY)
        self.near.plug("lan", NEAR, self.hub, "lan")
        self.near.route_through(NEAR_GATEWAY)

        line = self.hub.start("delay", BUILD / "bench/wan/delay_line", str(DELAY_MS), stdout=subprocess.PIPE)
        if not line.stdout or not line.stdout.readline():
            raise RuntimeError(self.network.log("delay"))
        self.hub.ip("link set near txqueuelen 10000", f"link set far txqueuelen 10000 netns {self.far.pid}")
        self.hub.set_address("near", HUB)
        self.far.set_address("far", FAR)
        self.far.route_through(HUB)

        self.hub.forward()
        if self.link == "relayed":
            rule = f"type filter hook forward priority filter; tcp dport {PORT} reject with tcp reset;"
            self.hub.nft(f"table inet firewall {{\nchain forward {{ {rule} }}\n}}")

    def start_services(self) -> None:
        output_of(HALYARD, "init", self.secrets, *(f"--host={address}" for address in (NEAR, HUB, FAR)))
        token = output_of(HALYARD, "token", "create", f"--secrets={self.secrets}", "--kind=federate", "bench")
        self.settings = f"ca={self.secrets}/ca.pem;token={token.strip()};wire={self.wire}"
        local = ["serve", "local", f"--index=https://{HUB}:{PORT}"]
        for host, address, command in [(self.hub, HUB, ["up"]), (self.near, NEAR, local), (self.far, FAR, local)]:
            flags = [f"--listen={address}:{PORT}", f"--secrets={self.secrets}", f"--wire={self.wire}"]
            host.serve(host.name, PORT, HALYARD, *command, *flags)
        wait_until(lambda: self.network.log("hub").count("local registered at") == 3, "all have registered")

    def trial(self, name: str, seconds: float) -> Figures:
        arguments = [name, str(seconds), self.wire]
        for host, address in [(self.near, NEAR), (self.far, FAR)]:
            arguments += [host.namespace, f"local=https://{address}:{PORT};{self.settings}"]
        figures: Figures = json.loads(output_of(BUILD / "bench/wan/trial", *arguments))
        self.check_link()
        return figures

    def check_link(self) -> None:
        ways = re.findall(r"(?:linked|link) to \S+ (directly|through)", self.network.log("far"))
        if ways[-1:] != ["directly" if self.link == "direct" else "through"]:
            raise RuntimeError(f"the link is not {self.link}")

    def report(self, case: str, **figures: float) -> None:
        rounded = {name: round(value, None if value >= 1000 else 3) for name, value in figures.items()}
        line = {"case": f"wan-{case}", "wire": self.wire, "link": self.link, **rounded, "ok": True}
        print(json.dumps(line, separators=(",", ":")), flush=True)


def measure(sites: TwoSites, seconds: float) -> None:
    with floor.connect(sites.near, sites.far, FAR) as connection:
        link_ms = 1000 * floor.one_way_seconds(connection, MESSAGE_BYTES, seconds / 2)
    latency = sites.trial("latency", seconds)
    times = {"median_ms": latency["median_us"] / 1000, "p99_ms": latency["p99_us"] / 1000, "link_ms": link_ms}
    sites.report("latency", samples=latency["samples"], **times, ratio=times["median_ms"] / link_ms)

    steps = sites.trial("steps", seconds)
    step_ms = 1000 / steps["steps_per_s"]
    sites.report("steps", steps=steps["steps"], step_ms=step_ms, link_ms=link_ms, ratio=step_ms / link_ms)

    with floor.connect(sites.near, sites.far, FAR) as connection:
        link_rate = floor.bytes_per_second(connection, seconds)
    throughput = sites.trial("throughput", seconds)
    rate = throughput["updates_per_s"]
    sites.report(
        "throughput",
        updates_per_s=rate,
        updates_per_round_trip=rate * 2 * link_ms / 1000,
        payload_bytes_per_s=rate * throughput["bytes"],
        link_bytes_per_s=link_rate,
        ratio=rate * throughput["bytes"] / link_rate,
    )

    one, ten = (sites.trial(name, seconds)["link_bytes_per_update"] for name in ("one-subscriber", "ten-subscribers"))
    sites.report("fan-out", link_bytes_for_one=one, link_bytes_for_ten=ten, ratio=ten / one)


def main(seconds: float) -> None:
    for wire, link in [("stream", "direct"), ("soap", "direct"), ("stream", "relayed")]:
        with tempfile.TemporaryDirectory(prefix="halyard-") as directory:
            with Network(Path(directory), {}) as network, network.explaining():
                measure(TwoSites(network, wire, link), seconds)


if __name__ == "__main__":
    if len(sys.argv) != 2 or not sys.argv[1].replace(".", "", 1).isdecimal() or not 0 < float(sys.argv[1]) <= 300:
        sys.exit(f"{__doc__}\n\nSECONDS is above 0 and at most 300.")
    main(float(sys.argv[1]))
