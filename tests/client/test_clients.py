"""The asyncio twin, data frames, and the example programs."""

import asyncio
import inspect
import os
import pickle
import shutil
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from grpc_status.rpc_status import to_status
from sqlalchemy.exc import SQLAlchemyError

import livexva
from livexva.v1.limit_pb2 import LimitCheck
from livexva_server.status import status_of
from tests.support import ROOT, refused, small_book, swap

EXAMPLES = ROOT / "examples"


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "[::1]"])
def test_an_address_with_no_port_takes_ours(host):
    with livexva.Client(host) as unconnected:
        assert unconnected.address == f"{host}:50051"


def test_a_server_s_error_can_cross_between_processes():
    sent = livexva.ServerError(
        grpc.StatusCode.FAILED_PRECONDITION, "limit L: is full", "OVER_LIMIT", {"L": LimitCheck(value=2)}
    )
    received = pickle.loads(pickle.dumps(sent))
    assert received.limits == sent.limits
    assert (received.code(), str(received), received.reason) == (sent.code(), "limit L: is full", "OVER_LIMIT")


def test_a_plain_message_has_the_files_words():
    assert livexva.to_dict(livexva.make_quote("cds_spread", "A", "5Y", 0.01))["kind"] == "cds_spread"
    assert [leg["side"] for leg in livexva.to_dict(swap())["swap"]["legs"]] == ["pay", "receive"]


def test_allocation_implies_trades(client):
    client.load(small_book([swap(trade_id="ONLY")]), replace=True)
    risk = client.risk(trades=False, allocation=True)
    assert risk.trades["ONLY"].allocated_cva == pytest.approx(risk.total.cva)
    assert not client.risk(trades=False).trades


def test_only_a_call_s_subject_is_both_optional_and_positional():
    for name, method in inspect.getmembers(livexva.Client, inspect.isfunction):
        given = [one for one in inspect.signature(method).parameters.values() if one.name != "self"]
        optional = [one for one in given[1:] if one.default is not one.empty]
        assert all(one.kind == one.KEYWORD_ONLY for one in optional), name


def test_the_asyncio_twin(client):
    async def session():
        async with livexva.AsyncClient(client.address) as twin:
            loaded = await twin.load(small_book([swap()]), replace=True)
            tried = await asyncio.gather(*(twin.what_if([swap(trade_id="U", notional=n)]) for n in (1e6, 2e6)))
            booked = await twin.book([swap(trade_id="U", notional=2e6)])
            with pytest.raises(livexva.ServerError) as caught:
                await twin.cancel("NOPE")
            seen = []
            async for update in twin.watch(loaded.revision):
                seen.append(update.revision)
                if update.revision == booked.revision:
                    break
            return tried, booked, caught.value.reason, seen, await twin.export()

    tried, booked, reason, seen, book = asyncio.run(session())
    assert booked.incremental.cva == tried[1].incremental.cva == pytest.approx(2 * tried[0].incremental.cva)
    assert (reason, seen, book) == ("NOT_FOUND", [booked.revision - 1, booked.revision], client.export())


def test_a_write_is_tried_again_until_its_deadline():
    async def session():
        async with livexva.AsyncClient("127.0.0.1:1", timeout=0.3) as twin:
            await twin.book([swap()], request_id="mine")

    with pytest.raises(livexva.ServerError, match="repeat it with the request id mine"):
        asyncio.run(session())


def test_a_retry_that_runs_out_of_time_keeps_the_cause():
    causes, over = [SQLAlchemyError("the disk is full")], threading.Event()

    def refuse_then_hang(request, context):
        if causes:
            context.abort_with_status(to_status(status_of(causes.pop())))
        over.wait()

    class Failing(grpc.GenericRpcHandler):
        def service(self, details):
            return grpc.unary_unary_rpc_method_handler(refuse_then_hang)

    server = grpc.server(ThreadPoolExecutor(2), [Failing()])
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        with (
            livexva.Client(f"127.0.0.1:{port}", timeout=2) as hasty,
            refused("DATABASE_FAILED", "(?s)Deadline Exceeded.*the disk is full.*request id mine"),
        ):
            hasty.cancel("T", request_id="mine")
    finally:
        over.set()
        server.stop(None)


def test_data_frames(client):
    client.book([swap(), swap(trade_id="U", netting_set="B1")])
    risk = client.risk()
    parties, profile = livexva.to_frame(risk.counterparties), livexva.to_frame(risk.netting_sets["A1"].profile)
    assert parties["cva"].sum() == pytest.approx(risk.total.cva)
    assert parties.loc["B", "capital.ba_cva_reduced"] == risk.counterparties["B"].capital.ba_cva_reduced
    assert (profile["pfe"].max(), profile.index[0].year) == (risk.netting_sets["A1"].peak_pfe, 2026)
    assert livexva.to_frame(client.list_trades())["notional"].sum() == 2e7
    assert "fx_spot" in set(livexva.to_frame(client.list_quotes())["kind"])


def test_the_examples(client, tmp_path):
    def run(program, *arguments, by=sys.executable):
        environment = os.environ | {"LIVEXVA_SERVER": client.address}
        command = [by, EXAMPLES / program, *arguments]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, env=environment, timeout=120)
        return done.stdout + done.stderr

    book = livexva.read_book(EXAMPLES / "book")
    book.limits.extend(livexva.read_limits(EXAMPLES / "limits.csv"))
    book.settings.capital.approaches.append("ba_cva")
    revision = client.load(book, replace=True).revision
    assert "ACME-CVA: ok" in run("limit_watcher.py", "--count", "1")
    assert "refused: limit ACME" in run("booking_system.py", "5bn")
    assert f"booked as revision {revision + 1}" in run("booking_system.py")
    assert run("booking_system.py").startswith("refused: trade ORDER-42")
    assert f"revision {revision + 3}:" in run("market_feed.py", "--ticks", "2", "--pause", "0")

    said = run("node/client.js", by=shutil.which("node") or ROOT / ".venv/bin/node")
    assert f"revision {revision + 4}: the book's CVA is {client.risk().total.cva:.2f}" in said
    client.book([swap(trade_id="HUGE", netting_set="ACME-1", notional=5e9)])
    assert "ACME-CVA: ok to breach" in run("limit_watcher.py", "--count", "1")
