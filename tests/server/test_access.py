"""One server with mutual TLS, tokens, metrics, tight caps and a short history."""

import json
import os
import ssl
import threading
import urllib.request
from types import SimpleNamespace

import grpc
import pytest
import trustme

import livexva
from livexva import make_quote
from livexva.connection import Connection
from livexva.v1 import admin_service_pb2, book_service_pb2, limit_service_pb2, risk_service_pb2
from livexva_server.options import Options
from tests.support import actors_of, eventually, refused, run_cli, small_book, start_server, swap

READS = "ExportBook GetTrade ListTrades ListHedges ListCounterparties ListNettingSets ListEvents WhatIf GetRisk Watch"
READS += " GetSensitivities ProposeHedges CalculateCapital ListLimits ListLimitChanges ListHolds"
EVERYONE = "GetStatus GetSettings ListQuotes"
ALLOWED = {
    "reader": f"{EVERYONE} {READS}",
    "monitor": f"{EVERYONE} {READS} AcknowledgeLimitChange",
    "booker": f"{EVERYONE} {READS} BookTrades AmendTrades CancelTrades PostBalance ReleaseHold",
    "market_feed": f"{EVERYONE} UpdateMarket",
}
FILES = book_service_pb2, risk_service_pb2, limit_service_pb2, admin_service_pb2
METHODS = [
    method for file in FILES for service in file.DESCRIPTOR.services_by_name.values() for method in service.methods
]


@pytest.fixture(scope="module")
def secured(tmp_path_factory):
    folder, authority = tmp_path_factory.mktemp("secured"), trustme.CA()
    tls = {name: str(folder / f"{name}.pem") for name in ("tls_ca", "tls_cert", "tls_key")}
    issued = authority.issue_cert("127.0.0.1")
    for blob, path in zip(
        (authority.cert_pem, issued.cert_chain_pems[0], issued.private_key_pem), tls.values(), strict=True
    ):
        blob.write_to_path(path)
    secrets = {"admin": run_cli("token", "create", "root", "--role", "admin", "--db", folder / "s.db").stdout.strip()}
    flags = (
        "--tls-cert",
        tls["tls_cert"],
        "--tls-key",
        tls["tls_key"],
        "--tls-client-ca",
        tls["tls_ca"],
        "--metrics",
        "127.0.0.1:0",
    )
    flags += "--max-actors", 1, "--max-requests", 2, "--max-watchers", 3, "--history-days", 1e-5, "--log-level", "debug"
    with (folder / "log").open("w") as log:
        process, address = start_server(folder / "s.db", *flags, "--actor-timeout", 60, stderr=log)

    def connect(role, timeout=None, **changes):
        return livexva.Client(address, timeout=timeout, **tls | {"token": secrets.get(role)} | changes)

    with process, connect("admin") as admin:
        secrets |= {role: admin.create_token(f"a {role}", role) for role in ALLOWED}
        admin.load(small_book())
        yield SimpleNamespace(**locals(), metrics=process.stdout.readline().split()[-1])
        process.terminate()


@pytest.mark.parametrize("role", [*ALLOWED, "admin", "nobody", "forger"])
def test_every_rpc_against_every_role(secured, role):
    secret = secured.secrets.get(role, "xva_guess" if role == "forger" else None)
    connection, codes = Connection(secured.address, secret, *secured.tls.values()), {}
    for method in METHODS:
        path, options = (
            f"/{method.containing_service.full_name}/{method.name}",
            {"metadata": connection.metadata, "timeout": 30},
        )
        responses = connection.channel.unary_stream(path)(b"", **options)
        try:
            next(responses)
            codes[method.name] = grpc.StatusCode.OK
        except grpc.RpcError as error:
            codes[method.name] = error.code()
        responses.cancel()
    connection.close()
    if role in secured.secrets:
        allowed = {name for name, code in codes.items() if code != grpc.StatusCode.PERMISSION_DENIED}
        assert allowed == (set(ALLOWED[role].split()) if role in ALLOWED else set(codes))
        assert not {grpc.StatusCode.UNAUTHENTICATED, grpc.StatusCode.INTERNAL, grpc.StatusCode.UNAVAILABLE} & {
            *codes.values()
        }
    else:
        assert set(codes.values()) == {grpc.StatusCode.UNAUTHENTICATED}


def test_a_client_needs_tls_and_its_own_certificate(secured):
    for changes in ({"tls_cert": None, "tls_key": None}, dict.fromkeys(secured.tls)):
        with secured.connect("admin", **changes) as client, pytest.raises(livexva.ServerError, match="not available"):
            client.status()


def test_only_a_plaintext_client_is_told_of_tls(secured):
    for changes, is_told in ((dict.fromkeys(secured.tls), True), ({"tls_cert": None, "tls_key": None}, False)):
        with secured.connect("admin", **changes) as client, pytest.raises(livexva.ServerError) as caught:
            client.status()
        assert ("LIVEXVA_TLS_CA" in str(caught.value)) == is_told


def test_a_token_names_its_events_and_ends_with_its_watch(secured):
    secret = secured.admin.create_token("desk", "booker")
    with secured.connect("", token=secret) as desk, secured.connect("reader") as reader:
        updates = desk.watch(progress_seconds=0.05)
        next(updates)
        revision = desk.book([swap(trade_id="MINE")]).revision
        assert [entry.event.revision for entry in reader.list_events(author="desk")] == [revision]
        with refused("FORBIDDEN", "needs the role booker"):
            reader.what_if([swap()], hold_seconds=5)
        secured.admin.revoke_token("desk")
        for call in (desk.status, lambda: list(updates)):
            with refused("UNAUTHENTICATED"):
                call()
    with refused("UNMET", "last admin's"):
        secured.admin.revoke_token("root")
    assert not any(secret.encode() in path.read_bytes() for path in secured.folder.iterdir())
    lines = [json.loads(line) for line in (secured.folder / "log").read_text().splitlines() if line.startswith("{")]
    assert any(
        (line["message"], line.get("author"), line.get("revision")) == ("committed", "desk", revision) for line in lines
    )


def test_an_administrator_s_commands(secured, tmp_path):
    def ask(secret, *arguments, **options):
        given = {"token": secret, "server": secured.address, **secured.tls}
        return run_cli(
            *arguments, env=os.environ | {f"LIVEXVA_{key.upper()}": text for key, text in given.items()}, **options
        )

    root, database, copy = secured.secrets["admin"], secured.folder / "s.db", tmp_path / "copy.db"
    desk = ask(root, "token", "create", "cli desk", "--role", "booker").stdout
    assert "committed revision" in ask(desk, "status").stdout
    assert "booker" in ask(desk, "token", "list", check=False).stderr
    ask(root, "token", "revoke", "cli desk")
    assert "token" in ask(desk, "status", check=False).stderr
    revision = f"revision {secured.admin.status().committed_revision}"
    assert revision in run_cli("backup", copy, "--db", database).stdout
    assert revision in run_cli("restore", copy, "--db", tmp_path / "new.db").stdout


def test_old_history_gets_a_clear_answer(secured):
    admin = secured.admin
    first, last = admin.risk().revision, admin.tick([make_quote("hazard_rate", "A", "5Y", 0.03)]).revision
    eventually(lambda: admin.status().oldest_revision == last)
    assert next(admin.watch(last)).revision == last
    with refused("OUT_OF_RANGE", "is no longer kept: the oldest is"):
        next(admin.watch(first))
    assert admin.export(at_revision=1).settings == small_book().settings


def test_overload_and_deadlines(secured):
    eventually(lambda: not secured.admin.status().watcher_count)
    watches = [secured.admin.watch() for _ in range(4)]
    assert all(next(watch).snapshot for watch in watches[:3])
    with refused("OVERLOADED", "3 watchers"):
        next(watches[3])

    (actor,), revision, codes = actors_of(secured.process), secured.admin.status().committed_revision, []

    def book(number):
        with (
            secured.connect("booker", timeout=3) as client,
            pytest.raises(livexva.ServerError, match="request id") as late,
        ):
            client.book([swap(trade_id=f"LATE{number}")])
        codes.append(late.value.code())

    def is_overloaded():
        try:
            return not secured.admin.get_settings()
        except livexva.ServerError as error:
            return error.code() == grpc.StatusCode.RESOURCE_EXHAUSTED

    actor.suspend()
    threads = [threading.Thread(target=book, args=[number]) for number in range(2)]
    for thread in threads:
        thread.start()
    eventually(is_overloaded, 3)
    for thread in threads:
        thread.join()
    actor.resume()
    assert codes == [grpc.StatusCode.DEADLINE_EXCEEDED] * 2
    assert secured.admin.book([swap(trade_id="LATE0")]).revision == revision + 1


def test_metrics(secured):
    context, tls = ssl.create_default_context(cafile=secured.tls["tls_ca"]), secured.tls
    context.load_cert_chain(tls["tls_cert"], tls["tls_key"])
    opener, revision = (
        urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=context)),
        secured.admin.risk().revision,
    )
    with opener.open(f"https://{secured.metrics}/metrics") as page:
        values = dict(line.rsplit(" ", 1) for line in page.read().decode().splitlines() if line[0] != "#")
    assert float(values["livexva_committed_revision"]) == revision
    assert float(values['livexva_request_seconds_count{code="OK",method="LoadBook"}']) == 1
    assert float(values["livexva_valuation_lag_seconds_count"]) >= 1
    assert (values["livexva_queue_depth"], values["livexva_actor_restarts_total"]) == ("0.0", "0.0")


def test_beyond_loopback_needs_tls_and_tokens():
    """Nothing is bound: the options are checked first."""
    for given in (
        {"listen": "0.0.0.0:1"},
        {"listen": "[::]:1"},
        {"listen": "risk.example:1"},
        {"listen": "localhost:1", "metrics": "0.0.0.0:2"},
    ):
        with pytest.raises(livexva.LivexvaError, match="needs TLS and tokens, or --insecure"):
            Options(db="", **given)
        Options(db="", insecure=True, **given).check_tokens(False)
    with pytest.raises(livexva.LivexvaError, match="needs tokens"):
        Options("0.0.0.0:1", "", tls_cert="a", tls_key="b").check_tokens(False)
    Options("[::1]:1", "").check_tokens(False)
