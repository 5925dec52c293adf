"""The store, on both databases."""

import asyncio
import contextlib
from datetime import timedelta

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

import livexva
from livexva import make_quote
from livexva.v1.book_pb2 import Book, Change
from livexva.v1.book_service_pb2 import ListEventsRequest
from livexva.v1.limit_pb2 import Hold, Limit, LimitChange
from livexva.v1.limit_service_pb2 import ListLimitChangesRequest
from livexva.v1.risk_pb2 import Event, Receipt, Update
from livexva_engine.book.book import Book as CheckedBook
from livexva_server import access, audit, backup, limit_log, schema, store
from livexva_server.database import open_database
from livexva_server.errors import OutOfRange
from livexva_server.feed import Feed
from livexva_server.journal import Journal, Request
from tests.support import hedge, small_book, swap


class Unvalued(list):
    """In place of the valuer, which is not under test."""

    revision, backlog, submit = 0, 0, list.append


def with_journal(url, work):
    async def main():
        with open_database(url) as engine, contextlib.closing(store.Store(engine)) as database:
            book, stored = CheckedBook(), await database.run(store.read)
            if stored.revision:
                book.accept(book.propose(Change(put=stored.book)))
            return await work(Journal(book, stored, database, Unvalued()))

    return asyncio.run(main())


async def write(journal, request_id="", **change):
    async with journal.writing():
        return await journal.commit(
            Request("test", request_id, b"digest"), await journal.propose(Change(**change)), Receipt()
        )


def in_order(book):
    return book.settings, [sorted(map(str, rows)) for field, rows in book.ListFields() if field.is_repeated]


async def fill(journal):
    book = small_book([swap(), swap(trade_id="Ü; --")], capital={"rules": {"sa_ccr": {"alpha": 1}}})
    book.MergeFrom(Book(hedges=[hedge()], limits=[Limit(limit_id="L", scope="A", metric="cva", amount=5)]))
    book.counterparties[0].name = "with a \0 in it"
    await write(journal, "first", put=book)
    first = journal.book.export()
    await write(journal, put=Book(quotes=[make_quote("fx_spot", "USDEUR", "", 0.9)]), remove_trades=["T"])
    await journal.store.run(store.replace_holds, [], Hold(hold_id="H", amounts={"L": 2}))
    await journal.store.run(access.create_token, "root", "admin", "test")
    assert in_order(await audit.book_at(journal.store, 1)) == in_order(first)
    return await contents(journal)


async def contents(journal):
    events, _ = await journal.store.run(audit.list_events, ListEventsRequest(trade_id="T", changes=True), 0, 10)
    answer = await journal.earlier_answer(Request("test", "first", b"digest"), Receipt)
    stored, tokens = await journal.store.run(store.read), await journal.store.run(access.read_tokens)
    return in_order(journal.book.export()), journal.quoted_at, events, answer, stored.holds, tokens.by_digest


def test_all_comes_back_after_a_restart_and_from_a_backup(database, postgres, tmp_path):
    async def fill_and_back_up(journal):
        return await fill(journal), backup.back_up(database, tmp_path / "backup")

    written, revision = with_journal(database, fill_and_back_up)
    assert (revision, len(written[2]), written[3].revision) == (2, 2, 1)
    assert with_journal(database, contents) == written
    for url in (str(tmp_path / "restored.db"), postgres.new_database()):
        assert backup.restore(tmp_path / "backup", url) == 2
        assert with_journal(url, contents) == written
        with pytest.raises(livexva.LivexvaError, match="is not empty"):
            backup.restore(tmp_path / "backup", url)


@pytest.mark.parametrize("is_stored", [False, True])
def test_a_commit_that_fails_is_all_or_nothing(database, monkeypatch, is_stored):
    """Whether it fails on its last statement, or only in saying that it has not."""

    async def work(journal):
        await write(journal, put=small_book())
        run = journal.store.run

        def then_fail(connection, entry):
            store.commit(connection, entry)
            connection.execute(sa.text("SELECT * FROM nowhere"))

        async def failing(_, entry):
            await run(store.commit if is_stored else then_fail, entry)
            raise sa.exc.SQLAlchemyError("the connection was lost")

        with monkeypatch.context() as patch, pytest.raises(sa.exc.SQLAlchemyError):
            patch.setattr(journal.store, "run", failing)
            await write(journal, put=Book(trades=[swap()]))
        assert (await write(journal, put=Book(trades=[swap(trade_id="U")]))).revision == 2 + is_stored
        assert (
            sorted(journal.book.trades)
            == [trade.trade_id for trade in (await run(store.read)).book.trades]
            == ["T", "U"][not is_stored :]
        )

    with_journal(database, work)


def test_the_stream_resumes_inside_a_merged_update_and_keeps_limit_changes(database):
    def update(first, last, seconds):
        events, when = [Event(revision=n) for n in range(first, last + 1)], {"seconds": seconds}
        changes = [LimitChange(limit_id="L", revision=last, state="breach", valued_at=when)]
        return Update(first_revision=first, revision=last, events=events, valued_at=when, limit_changes=changes)

    async def work(journal):
        updates = [update(1, 1, 1), update(2, 4, 2**32), update(5, 5, 2**32)]
        for one in updates:
            await Feed(journal.store, 0, timedelta(1)).publish(one)
        feed = Feed(journal.store, 5, timedelta(1))
        await feed.prune()
        feed.close()
        assert [[event.revision for event in one.events] async for one in feed.updates_from(3, 1)] == [[3, 4], [5]]
        with pytest.raises(OutOfRange, match="the oldest is 2"):
            await anext(feed.updates_from(1, 1))
        changes = await journal.store.run(limit_log.list_changes, ListLimitChangesRequest(), (0, ""), 9)
        assert changes == [one.limit_changes[0] for one in updates]

    with_journal(database, work)


def test_the_migrations_build_the_schema_and_a_second_server_is_refused(database):
    with open_database(database) as engine, engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []
        with pytest.raises(livexva.LivexvaError, match="another server is using"), open_database(database):
            pass


def test_a_database_that_cannot_be_used_is_named(tmp_path):
    (tmp_path / "text.db").write_text("not a database" * 100)
    with open_database(str(tmp_path / "later.db")) as engine, engine.begin() as connection:
        connection.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
    for name, message in (("text.db", "cannot open"), ("no/such.db", "cannot open"), ("later.db", "later version")):
        with pytest.raises(livexva.LivexvaError, match=message), open_database(str(tmp_path / name)):
            pass
    with open_database(str(tmp_path / "gone.db")) as engine:
        (tmp_path / "gone.db").unlink()
        with pytest.raises(sa.exc.SQLAlchemyError, match="has been removed"), engine.begin():
            pass
