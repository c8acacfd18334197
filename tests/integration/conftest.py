import pytest
from servers import eight_servers, server

pytest.register_assert_rewrite("plain")


@pytest.fixture(scope="module")
def endpoints():
    """Eight processes."""
    with eight_servers() as started:
        yield started


@pytest.fixture(scope="module")
def one_process():
    """The Local Service's endpoint in `halyard up`."""
    with server("up") as url:
        yield f"{url}/local"
