import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("tests.support")

from tests.postgres import running_postgres  # noqa: E402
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


@pytest.fixture(scope="session")
def postgres():
    with running_postgres() as running:
        yield running


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    """The URL of a new one."""
    return (
        request.getfixturevalue("postgres").new_database()
        if request.param == "postgresql"
        else f"sqlite:///{tmp_path}/new.db"
    )
