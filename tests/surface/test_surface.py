"""What a release promised is still there: its names, and what it stored. buf guards the messages, in `make lint`."""

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from livexva_server import backup, schema
from livexva_server.database import open_database
from tests.surface import stored
from tests.surface.listing import breaks, read_listing
from tests.surface.names import declared
from tests.surface.printed import printed


def test_no_public_name_has_gone(shared_server, tmp_path):
    found = breaks(read_listing(), declared() | printed(shared_server[1], tmp_path))
    assert not found, "\n".join(
        ["programs written against a release would break; keep the old beside the new:", *found]
    )


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_every_released_database_opens_whole(backend, request, tmp_path):
    """SQLite's is opened in place. PostgreSQL's is restored from it, in its old layout, and migrated there."""
    assert stored.DUMPS
    for dump in stored.DUMPS:
        url = str(file := stored.undump(dump, tmp_path / f"{dump.stem}.db"))
        if backend == "postgresql":
            backup.restore(file, url := request.getfixturevalue("postgres").new_database())
        found = stored.changes(dump, url)
        assert not found, "\n".join([f"{dump.name} no longer opens as it was stored:", *found])
        with open_database(url) as engine, engine.connect() as connection:
            assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == [], "add a migration"


@pytest.mark.parametrize(
    ("now", "expected"),
    [
        ({"f": {"a": ["first"], "b": ["flag", "repeats"], "c": []}, "g": {"a": ["required"]}}, []),
        ({"g": {}}, ["f: was removed or renamed"]),
        ({"f": {"a": ["first"], "c": ["flag"]}}, ["f: b was removed or renamed"]),
        ({"f": {"a": ["second"], "b": ["flag"]}}, ["f: a has lost [first], and is now [second]"]),
        ({"f": {"a": ["first"], "b": ["flag", "required"]}}, ["f: b is newly required"]),
        ({"f": {"a": ["first"], "b": ["flag"], "c": ["required"]}}, ["f: c is newly required"]),
    ],
)
def test_only_additions_pass(now, expected):
    assert breaks({"f": {"a": ["first", "required"], "b": ["flag"]}}, now) == expected


@pytest.mark.parametrize(
    ("found", "is_exact", "passes"),
    [
        ({"cva": 100.00005, "epe": [1e-5, 50.0], "new": 1.0}, False, True),
        ({"cva": 100.0002, "epe": [0.0, 50.0]}, False, False),
        ({"cva": float("nan"), "epe": [0.0, 50.0]}, False, False),
        ({"cva": 100.0, "epe": [0.0]}, False, False),
        ({"epe": [0.0, 50.0]}, False, False),
        ({"cva": 100.00005, "epe": [0.0, 50.0]}, True, False),
        ({"cva": 100.0, "epe": [0.0, 50.0], "new": 1.0}, True, False),
    ],
)
def test_results_may_move_by_rounding_and_records_not_at_all(found, is_exact, passes):
    assert passes != any(stored.differences({"cva": 100.0, "epe": [0.0, 50.0]}, found, "", is_exact))
