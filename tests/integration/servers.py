"""Real `halyard` processes on free ports, and stock SOAP clients for them."""

import base64
import contextlib
import ctypes
import functools
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
import requests
import zeep

ROOT = Path(__file__).resolve().parents[2]
HALYARD = ROOT / os.environ.get("BUILD", "build") / "bin/halyard"
PROBE_FOM = (ROOT / "tests/data/probe.xml").read_bytes()
CHART_FOM = (ROOT / "tests/data/chart.xml").read_bytes()
IEEE = "http://standards.ieee.org/IEEE1516-2010/WSDL/v1"
MANAGERS = ["fms", "dms", "ooms", "tms", "ddms"]

# Far longer than anything takes, even on a busy machine under a sanitizer.
PATIENCE_SECONDS = 60

os.environ["no_proxy"] = "127.0.0.1"


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, "the condition did not come true in time"
        time.sleep(0.01)


def die_with_parent():
    set_parent_death_signal = 1
    ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)


@contextlib.contextmanager
def server(*arguments, log=None, ready=True):
    """Gives the URL of a server, and in the end sees that it stops cleanly. A `log` file gets all that it can say."""
    command = [HALYARD, *arguments, "--listen=127.0.0.1:0", "--log-level=" + ("debug" if log else "warning")]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=log, text=True, preexec_fn=die_with_parent
    ) as process:
        try:
            url = process.stdout.readline().removeprefix("listening on ").strip()
            wait_until(lambda: not ready or requests.get(f"{url}/healthz", timeout=PATIENCE_SECONDS).status_code == 200)
            yield url
            process.terminate()
            assert process.wait(PATIENCE_SECONDS) == 0
        finally:
            process.kill()


@contextlib.contextmanager
def eight_servers(*flags):
    """Gives each one's endpoint by its role. The second Local Service is "local2"."""
    with contextlib.ExitStack() as stack:
        index = stack.enter_context(server("serve", "index"))
        endpoints = {"index": f"{index}/index"}
        for name in [*MANAGERS, "local", "local2"]:
            role = name.rstrip("2")
            endpoints[name] = stack.enter_context(server("serve", role, f"--index={index}", *flags)) + f"/{role}"
        yield endpoints


@functools.cache
def load(wsdl):
    """The contract in a file or at a URL."""
    return zeep.Client(str(wsdl)).wsdl


def service(wsdl, endpoint=None, plugins=()):
    """A contract's operations, with a cookie jar of their own, at the endpoint or else at the contract's address."""
    transport = zeep.Transport(operation_timeout=PATIENCE_SECONDS)
    client = zeep.Client(load(wsdl), transport=transport, plugins=list(plugins))
    (binding,) = client.wsdl.bindings
    return client.create_service(binding, endpoint) if endpoint else client.service


def data_uri(content):
    return "data:application/xml;base64," + base64.b64encode(content).decode()


@contextlib.contextmanager
def fault(exception, cause):
    """Expects a fault with this exception of the standard's as its detail, and a sentence that holds `cause`."""
    with pytest.raises(zeep.exceptions.Fault) as caught:
        yield
    assert caught.value.detail[0].tag == f"{{{IEEE}}}{exception}Exception"
    assert cause in caught.value.message
