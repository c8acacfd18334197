"""What plain TCP does on a link, as a yardstick."""

import contextlib
import socket
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from tests.wan.network import PATIENCE_SECONDS, Host

SLOW_START_SECONDS = 3

Connection = tuple[socket.socket, socket.socket]


@contextlib.contextmanager
def connect(near: Host, far: Host, far_address: str) -> Iterator[Connection]:
    with far.socket() as listener, near.socket() as near_end:
        listener.bind((far_address, 0))
        listener.listen()
        near_end.settimeout(PATIENCE_SECONDS)
        near_end.connect(listener.getsockname())
        with listener.accept()[0] as far_end:
            yield near_end, far_end


def one_way_seconds(connection: Connection, size: int, seconds: float) -> float:
    """The median of half the round trip of a message."""
    samples = []
    end = time.monotonic() + seconds
    while (start := time.monotonic()) < end:
        for sender, receiver in (connection, connection[::-1]):
            sender.sendall(bytes(size))
            receiver.recv(size, socket.MSG_WAITALL)
        samples.append((time.monotonic() - start) / 2)
    return statistics.median(samples)


def bytes_per_second(connection: Connection, seconds: float) -> float:
    """The rate that arrives once the slow start is over."""
    sender, receiver = connection
    block = bytes(256 * 1024)
    start = time.monotonic() + SLOW_START_SECONDS
    end = start + seconds

    def count_arrivals() -> int:
        sizes = map(len, iter(lambda: receiver.recv(len(block)), b""))
        return sum(size for size in sizes if start <= time.monotonic() < end)

    with ThreadPoolExecutor(1) as thread:
        arrivals = thread.submit(count_arrivals)
        try:
            while time.monotonic() < end:
                sender.sendall(block)
        finally:
            sender.shutdown(socket.SHUT_WR)
        return arrivals.result() / seconds
