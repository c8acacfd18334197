"""Three sites around an internet, on which only the head's port 443 is open.

    cluster   node (seven services) --- head (nginx; forwards nothing) -------------------+
    east      east (Local Service) ---- east-gate (NAT; lets out only port 443) ----------+-- internet
    west      west (Local Service) ---- west-gate (tinyproxy; forwards nothing) ----------+

Neither outer site can reach the other's Local Service."""

import shutil
from pathlib import Path

from tests.wan.network import HALYARD, ROOT, Host, Network, output_of, wait_until

NAMES = {
    "head.example.org": "198.51.100.1",
    "east-gate.example.org": "198.51.100.2",
    "west-gate.example.org": "198.51.100.3",
    "node.example.org": "10.0.1.2",
    "east.example.org": "10.0.2.2",
    "west.example.org": "10.0.3.2",
    "proxy.example.org": "10.0.3.1",
}
OUTSIDER = "198.51.100.254"
FRONT_DOOR = "https://head.example.org/hla"
PORTS = {"index": 8516, "local": 8517, "fms": 8521, "dms": 8522, "ooms": 8523, "tms": 8524, "ddms": 8525}
PROXY_PORT, PROXY_USER, PROXY_PASSWORD = 3128, "west", "fair-winds"
PROXY = f"http://{PROXY_USER}:{PROXY_PASSWORD}@proxy.example.org:{PROXY_PORT}"

FIREWALL = """
table inet firewall {{
    chain input {{
        type filter hook input priority filter; policy drop
        ct state established,related accept
        iifname lo accept
        {input}
    }}
    chain forward {{
        type filter hook forward priority filter; policy drop
        ct state established,related accept
        {forward}
    }}
    chain translate {{
        type nat hook postrouting priority srcnat
        oifname wan masquerade
    }}
}}
"""

NGINX = """
daemon off;
master_process off;
pid nginx.pid;
error_log stderr;
events {{}}
http {{
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi;
    scgi_temp_path scgi;
    include "{}";
}}
"""

TINYPROXY = f"""
Port {PROXY_PORT}
Listen {NAMES["proxy.example.org"]}
BasicAuth {PROXY_USER} {PROXY_PASSWORD}
ConnectPort 443
Timeout 600
LogLevel Connect
"""


class Sites:
    def __init__(self, network: Network, wire: str) -> None:
        self.network, self.wire = network, wire
        self.secrets = network.directory / "halyard"
        self.internet = Host(network, "internet")
        self.internet.add_bridge("backbone")
        self.internet.set_address("backbone", OUTSIDER)
        self.head, self.node = self.add_site("head", "node", input="tcp dport 443 accept")
        self.east_gate, self.east = self.add_site("east-gate", "east", forward="iifname lan tcp dport 443 accept")
        self.west_gate, self.west = self.add_site(
            "west-gate", "west", input=f"iifname lan tcp dport {PROXY_PORT} accept"
        )

    def add_site(self, gate_name: str, name: str, input: str = "", forward: str = "") -> tuple[Host, Host]:
        """The internet has a route to each site's private addresses, so that only the firewall keeps it out."""
        gate, host = Host(self.network, gate_name), Host(self.network, name)
        public, private = NAMES[f"{gate_name}.example.org"], NAMES[f"{name}.example.org"]
        subnet = private.rpartition(".")[0]
        gate.plug("wan", public, self.internet, "backbone")
        gate.route_through(OUTSIDER)
        self.internet.ip(f"route add {subnet}.0/24 via {public}")
        gate.add_bridge("lan")
        gate.set_address("lan", f"{subnet}.1")
        gate.nft(FIREWALL.format(input=input, forward=forward))
        gate.forward()
        host.plug("lan", private, gate, "lan")
        host.route_through(f"{subnet}.1")
        return gate, host

    def open(self, federation: str) -> None:
        """Starts the servers, and makes a federate's token for this federation."""
        output_of(HALYARD, "init", self.secrets, "--host=head.example.org", "--host=node.example.org")
        for host in (self.east, self.west):
            output_of(HALYARD, "init", self.secrets_of(host), "--from", self.secrets, f"--host={host.name}.example.org")
        rights = ["--kind=federate", f"--federation={federation}"]
        self.token = output_of(HALYARD, "token", "create", f"--secrets={self.secrets}", *rights, "crew").strip()
        self.start_nginx()
        self.start_tinyproxy()
        for role in PORTS:
            site = ["--site=cluster"] if role == "local" else []
            self.start_service(self.node, role, FRONT_DOOR if role == "index" else f"{FRONT_DOOR}/{role}", *site)
        self.start_service(self.east, "local", "https://east.example.org:8517", "--site=east")
        self.start_service(self.west, "local", "https://west.example.org:8517", "--site=west", f"--proxy={PROXY}")
        others = len(PORTS) + 1
        wait_until(lambda: self.network.log("node-index").count(" registered at ") >= others, "all have registered")

    def secrets_of(self, host: Host) -> Path:
        return self.secrets if host is self.node else self.network.directory / f"{host.name}-secrets"

    def start_nginx(self) -> None:
        directory = self.network.directory
        (directory / "nginx.conf").write_text(NGINX.format(shutil.copy(ROOT / "deploy/nginx.conf", directory / "site")))
        self.head.serve("nginx", 443, "nginx", "-e", "stderr", "-p", directory, "-c", directory / "nginx.conf")

    def start_tinyproxy(self) -> None:
        configuration = self.network.directory / "tinyproxy.conf"
        configuration.write_text(TINYPROXY)
        self.west_gate.serve("tinyproxy", PROXY_PORT, "tinyproxy", "-d", "-c", configuration)

    def start_service(self, host: Host, role: str, url: str, *flags: str) -> None:
        """Its log is called HOST-ROLE."""
        flags += (f"--listen=0.0.0.0:{PORTS[role]}", f"--advertise={url}", f"--secrets={self.secrets_of(host)}")
        if role != "index":
            flags += (f"--index={FRONT_DOOR}", f"--wire={self.wire}")
        host.serve(f"{host.name}-{role}", PORTS[role], HALYARD, "serve", role, *flags)

    def settings(self, *pairs: str) -> str:
        return ";".join([f"ca={self.secrets}/ca.pem", f"token={self.token}", f"wire={self.wire}", *pairs])

    def cut(self, gate: Host) -> None:
        """Its packets vanish, in both directions, and nobody is told."""
        self.internet.ip(f"link set to-{gate.name} nomaster")

    def mend(self, gate: Host) -> None:
        self.internet.ip(f"link set to-{gate.name} master backbone")


def reset_connections(host: Host) -> int:
    """Aborts every connection of the host, so that both ends see a reset. Returns how many there were."""
    return len(host.run("ss", "--kill", "--no-header", "--numeric", "--tcp", "state", "established").splitlines())
