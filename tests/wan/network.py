"""Hosts in network namespaces, and cables between them.

The namespaces have no names, so runs cannot collide: each is held by a process, and is gone when its processes are.
Every command runs inside one of them, and no cable leads out."""

import contextlib
import ctypes
import os
import shlex
import socket
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("BUILD", "build")
HALYARD = BUILD / "bin/halyard"

# Far longer than anything takes, even on a busy machine.
PATIENCE_SECONDS = 60

CLONE_NEWNET = 0x40000000

# The machine's own proxy variables and settings mean nothing in there.
ENVIRONMENT = {"PATH": os.environ["PATH"]}

Word = str | Path
Process = subprocess.Popen[str]


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {PATIENCE_SECONDS} s until {what}")
        time.sleep(0.02)


def output_of(*command: Word, text: str = "") -> str:
    result = subprocess.run(
        command, input=text, capture_output=True, text=True, env=ENVIRONMENT, timeout=10 * PATIENCE_SECONDS
    )
    if result.returncode:
        raise RuntimeError(f"{shlex.join(map(str, command))} failed:\n{result.stdout}{result.stderr}")
    return result.stdout


class Network:
    """Ends all its processes on leaving a `with`. Their logs are NAME.log in the directory."""

    def __init__(self, directory: Path, names: dict[str, str]) -> None:
        self.directory = directory
        self.processes: list[Process] = []
        self.hosts_file = directory / "hosts"
        self.hosts_file.write_text("".join(f"{address} {name}\n" for name, address in names.items()))

    def __enter__(self) -> "Network":
        return self

    def __exit__(self, *_: object) -> None:
        for process in reversed(self.processes):
            with process:
                process.kill()

    def start(self, name: str, *command: Word, **options: Any) -> Process:
        with open(self.directory / f"{name}.log", "a") as log:
            options = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log, "env": ENVIRONMENT, **options}
            self.processes.append(subprocess.Popen(command, text=True, **options))
        return self.processes[-1]

    def log(self, name: str) -> str:
        return (self.directory / f"{name}.log").read_text(errors="replace")

    def logs(self) -> dict[str, str]:
        return {path.stem: self.log(path.stem) for path in sorted(self.directory.glob("*.log"))}

    @contextlib.contextmanager
    def explaining(self) -> Iterator[None]:
        """Adds the end of each log to a failure."""
        try:
            yield
        except Exception as failure:
            for name, log in self.logs().items():
                if log:
                    failure.add_note("\n".join([f"--- {name}", *log.splitlines()[-25:]]))
            raise


class Host:
    """It has a loopback interface, and the network's names as its /etc/hosts."""

    def __init__(self, network: Network, name: str) -> None:
        self.network, self.name = network, name
        script = 'mount --bind "$0" /etc/hosts && ip link set lo up && echo ready && exec cat'
        command: list[Word] = ["unshare", "--net", "--mount", "sh", "-c", script, network.hosts_file]
        holder = network.start(name, *command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        if not holder.stdout or not holder.stdout.readline():
            raise RuntimeError(f"cannot make a network namespace: {network.log(name)}")
        self.pid = holder.pid
        self.namespace = f"/proc/{self.pid}/ns/net"
        self.enter = ["nsenter", f"--target={self.pid}", "--net", "--mount"]

    def run(self, *command: Word, text: str = "") -> str:
        return output_of(*self.enter, *command, text=text)

    def start(self, name: str, *command: Word, **options: Any) -> Process:
        return self.network.start(name, *self.enter, *command, **options)

    def serve(self, name: str, port: int, *command: Word) -> None:
        """Starts a server, and waits until it listens."""
        server = self.start(name, *command)
        wait_until(lambda: server.poll() is not None or port in self.listening_ports(), f"{name} listens")
        if server.poll() is not None:
            raise RuntimeError(f"{name} did not start: {self.network.log(name)}")

    def listening_ports(self) -> set[int]:
        rows = self.run("ss", "--no-header", "--numeric", "--listening", "--tcp").splitlines()
        return {int(row.split()[3].rpartition(":")[2]) for row in rows}

    def ip(self, *commands: str) -> None:
        self.run("ip", "-batch", "-", text="\n".join(commands))

    def nft(self, rules: str) -> None:
        self.run("nft", "--file", "-", text=rules)

    def forward(self) -> None:
        self.run("sh", "-c", "echo 1 >/proc/sys/net/ipv4/ip_forward")

    def add_bridge(self, name: str) -> None:
        self.ip(f"link add {name} up type bridge")

    def plug(self, interface: str, address: str, other: "Host", bridge: str) -> None:
        """Lays a cable from a new interface to the other's bridge."""
        self.ip(f"link add {interface} type veth peer name to-{self.name} netns {other.pid}")
        other.ip(f"link set to-{self.name} master {bridge} up")
        self.set_address(interface, address)

    def set_address(self, interface: str, address: str) -> None:
        self.ip(f"address add {address}/24 dev {interface}", f"link set {interface} up")

    def route_through(self, gateway: str) -> None:
        self.ip(f"route add default via {gateway}")

    def socket(self) -> socket.socket:
        """A TCP socket on this host. It stays in the namespace of the thread that made it."""

        def make() -> socket.socket:
            with open(self.namespace) as namespace:
                if ctypes.CDLL(None, use_errno=True).setns(namespace.fileno(), CLONE_NEWNET):
                    raise OSError(ctypes.get_errno(), f"cannot enter {self.name}")
            return socket.socket()

        with ThreadPoolExecutor(1) as thread:
            return thread.submit(make).result()
