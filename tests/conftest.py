import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("tests.support")

from tests.support import serving, small_book  # noqa: E402

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    """Ray takes seconds to start, so tests share one server, and replace its book."""
    with serving(tmp_path_factory.mktemp("server") / "shared.db", "--max-actors", "2") as running:
        yield running


@pytest.fixture
def client(shared_server):
    _, client = shared_server
    client.load(small_book(), replace=True)
    return client
