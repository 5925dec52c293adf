"""The monitor, in a real browser. The real server checks the numbers, and a scripted one the rest."""

import asyncio
import http.client
import json
import os
import re
import select
import socket
import socketserver
import ssl
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, closing, contextmanager, suppress
from urllib.parse import urlsplit

import grpc
import pytest
import trustme
from playwright.sync_api import expect

from livexva import LivexvaError, make_quote
from livexva.addresses import split_address
from livexva.v1 import (
    book_service_pb2,
    book_service_pb2_grpc,
    limit_service_pb2,
    limit_service_pb2_grpc,
    risk_service_pb2_grpc,
)
from livexva.v1 import risk_service_pb2 as risks
from livexva.v1.book_pb2 import Counterparty
from livexva.v1.limit_pb2 import Limit
from livexva.v1.risk_pb2 import Update
from livexva_cli.monitor.series import MOST_POINTS, WINDOW_SECONDS, Series
from livexva_cli.monitor.serving import Listener, monitoring
from livexva_cli.output import money
from tests.browser import chromium
from tests.support import LIVEXVA, copy_of, eventually, swap

MARKUP = "<img src=x onerror=alert(1)>"
# Keeps each chart's data where a test can read it, since a canvas shows only pixels.
SPY_ON_CHARTS = """{
  let spied;
  const hooks = { setData: [(plot) => (plot.root.plotted = plot.data)] };
  const construct = (real, [options, ...rest]) => new real({ ...options, hooks }, ...rest);
  Object.defineProperty(window, "uPlot", { get: () => spied, set: (real) => (spied = new Proxy(real, { construct })) });
}"""
expect.set_options(timeout=60_000)


class Relay(socketserver.ThreadingTCPServer):
    """A network between the monitor and the server, which can be cut."""

    daemon_threads, is_cut = True, False

    def __init__(self, target):
        super().__init__(("127.0.0.1", 0), None)
        self.target, self.address = split_address("", target), f"127.0.0.1:{self.server_address[1]}"
        threading.Thread(target=self.serve_forever, args=[0.05]).start()

    def finish_request(self, near, caller):
        with suppress(OSError), socket.create_connection(self.target) as far:
            while not self.is_cut:
                for ready in select.select([near, far], [], [], 0.05)[0]:
                    if not (data := ready.recv(65536)):
                        return
                    (far if ready is near else near).sendall(data)


class Scripted(
    risk_service_pb2_grpc.RiskServiceServicer,
    book_service_pb2_grpc.BookServiceServicer,
    limit_service_pb2_grpc.LimitServiceServicer,
):
    """A server of the updates that it is given. With `roles`, by token, it refuses as the real one does."""

    def __init__(self):
        self.updates, self.roles, self.lag, self.what_ifs = [], {}, 0.0, []
        self.server = grpc.server(ThreadPoolExecutor(16))
        risk_service_pb2_grpc.add_RiskServiceServicer_to_server(self, self.server)
        book_service_pb2_grpc.add_BookServiceServicer_to_server(self, self.server)
        limit_service_pb2_grpc.add_LimitServiceServicer_to_server(self, self.server)
        self.address = f"127.0.0.1:{self.server.add_insecure_port('127.0.0.1:0')}"
        self.server.start()

    def publish(self, cvas, age=0.0, **more):
        parties = {name: {"cva": cva} for name, cva in cvas.items()}
        about = {"as_of": "2026-06-30", "base_currency": "USD", "total": {"cva": sum(cvas.values())}}
        update = Update(revision=len(self.updates) + 1, counterparties=parties, **about | more)
        update.valued_at.FromNanoseconds(int((time.time() - age) * 1e9))
        self.updates.append(update)

    def admit(self, context, roles=("reader",)):
        token = dict(context.invocation_metadata()).get("authorization", "").removeprefix("Bearer ")
        if self.roles and token not in self.roles:
            context.abort(grpc.StatusCode.UNAUTHENTICATED, "the token is unknown or revoked")
        if self.roles and self.roles[token] not in roles:
            context.abort(grpc.StatusCode.PERMISSION_DENIED, "this needs the role reader")
        return token

    def Watch(self, request, context):
        self.admit(context)
        updates = self.updates
        sent = request.from_revision - 1 if request.HasField("from_revision") else len(updates)
        if not request.HasField("from_revision"):
            snapshot = Update(snapshot=True)
            for update in updates[:sent]:
                snapshot.MergeFrom(update)
            yield risks.WatchResponse(update=snapshot)
        while context.is_active() and updates is self.updates:
            fresh = updates[sent:]
            sent += len(fresh)
            yield from (risks.WatchResponse(update=one) for one in fresh or [Update(revision=sent, progress=True)])
            time.sleep(0.05)
        context.abort(grpc.StatusCode.UNAVAILABLE, "it is shutting down")

    def GetStatus(self, request, context):
        self.admit(context, ("reader", "market_feed"))
        return risks.GetStatusResponse(oldest_revision=1, valued_revision=len(self.updates), lag_seconds=self.lag)

    def WhatIf(self, request, context):
        self.what_ifs.append(self.admit(context))
        return risks.WhatIfResponse()

    def ListHolds(self, request, context):
        self.admit(context)
        return limit_service_pb2.ListHoldsResponse()

    def ListLimitChanges(self, request, context):
        return limit_service_pb2.ListLimitChangesResponse()

    def ListCounterparties(self, request, context):
        return book_service_pb2.ListCounterpartiesResponse()

    def _lacks(self, request, context):
        context.abort(grpc.StatusCode.NOT_FOUND, "not scripted")

    GetRisk = GetSensitivities = _lacks


@pytest.fixture
def scripted():
    fake = Scripted()
    yield fake
    fake.server.stop(0)


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def page(browser):
    """No script may fail, break the content policy, or reach for another site."""
    faults = []
    with browser.new_context(viewport={"width": 1600, "height": 940}, locale="en-US") as context:
        page = context.new_page()
        page.add_init_script(SPY_ON_CHARTS)
        page.on("pageerror", faults.append)
        page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
        page.on("request", lambda sent: urlsplit(sent.url).hostname == "127.0.0.1" or faults.append(sent.url))
        yield page
    assert not faults


@contextmanager
def monitor(server, listen="127.0.0.1:0", **options):
    """Yields the page's URL. It runs on a thread, which spares starting a process."""
    loop, stack = asyncio.new_event_loop(), AsyncExitStack()
    (thread := threading.Thread(target=loop.run_forever)).start()
    try:
        started = stack.enter_async_context(monitoring(server, Listener(listen, **options)))
        yield asyncio.run_coroutine_threadsafe(started, loop).result()
    finally:
        asyncio.run_coroutine_threadsafe(stack.aclose(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()


@contextmanager
def monitor_command(server, *flags, token=""):
    command = [*LIVEXVA, "monitor", "--server", server, "--listen", "127.0.0.1:0", *map(str, flags)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=os.environ | {"LIVEXVA_TOKEN": token}, **pipes) as process:
        try:
            line = process.stdout.readline()
            assert line, process.stderr.read()
            yield line.split()[-1]
        finally:
            process.terminate()
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == 0


def fetch(url, path, body=None, tls=None, **headers):
    place = urlsplit(url).netloc
    with closing(http.client.HTTPSConnection(place, context=tls) if tls else http.client.HTTPConnection(place)) as link:
        link.request("POST" if body else "GET", path, body, {k.replace("_", "-"): v for k, v in headers.items()})
        response = link.getresponse()
        response.text = response.read().decode()
        return response


def figure(page, within, label):
    return page.locator(f"{within} dt:text-is('{label}') + dd")


def plotted(page, panel):
    return page.evaluate(f"document.querySelector('{panel} .uplot')?.plotted") or [[], []]


def test_the_page_shows_what_the_server_computes(client, page):
    client.put_counterparties([Counterparty(counterparty="A", name=MARKUP, sector="financial", rating="A-")])
    client.tick([make_quote("funding_spread", "borrow", "5Y", "60bp")])
    cvas = []
    for number, netting_set in enumerate(("A1", "A2", "B1"), 1):
        client.book([swap(trade_id=f"<b>T{number}", netting_set=netting_set, notional=number * 1e7)])
        cvas.append(client.risk(allocation=False).counterparties["A"].cva)
    risk = client.risk()
    peak, own_peak = risk.counterparties["A"].peak_pfe, risk.netting_sets["A2"].peak_pfe
    client.put_limits(
        [
            Limit(limit_id="PFE of A", scope="A", metric="peak_pfe", amount=peak / 0.696),
            Limit(limit_id="PFE of A2", scope="A2", metric="peak_pfe", amount=own_peak / 0.605),
            Limit(limit_id="<i>B", scope="B", metric="cva", amount=risk.counterparties["B"].cva / 0.504),
        ]
    )
    with monitor(client.address) as url:
        page.goto(url)
        expect(page.locator("#health")).to_have_text("live")
        for label, amount in [
            ("CVA", risk.total.cva),
            ("DVA", risk.total.dva),
            ("FCA", risk.total.fca),
            ("Total XVA", risk.total.total_xva),
            ("Capital: BA-CVA, reduced", risk.capital.ba_cva_reduced),
        ]:
            expect(figure(page, "#totals", label)).to_have_text(money(amount))
        expect(figure(page, "#totals", "KVA")).to_have_count(0)
        rows = page.locator("#counterparties tbody tr")
        expect(rows).to_contain_text([f"A {MARKUP}70%", "B 50%"])

        expect(page.locator("#trades td.label")).to_have_text(["<b>T2", "<b>T1"])
        expect(page.locator("#trades tbody tr").first).to_contain_text(money(risk.trades["<b>T2"].allocated_cva))
        (credit,) = (row for row in client.sensitivities("A").total if (row.kind, row.name) == ("hazard_rate", "A"))
        expect(page.locator("#sensitivities tr", has_text="A 5Y hazard rate")).to_contain_text(money(credit.cva))
        page.set_viewport_size({"width": 1440, "height": 900})
        cut = "cells => cells.filter(cell => cell.scrollWidth > cell.clientWidth).map(cell => cell.textContent)"
        assert page.locator(":is(#sensitivities, #trades) td").evaluate_all(cut) == []
        eventually(lambda: plotted(page, "#history")[1][-3:] == [cvas[0], cvas[1], cvas[1]])  # from before it began
        _, pfe, _, _, limit = plotted(page, "#profile")
        assert (max(pfe), limit[0]) == pytest.approx((peak, peak / 0.696))
        page.select_option("#profile select", "A2")
        _, pfe, _, _, limit = plotted(page, "#profile")
        assert (max(pfe), limit[0]) == pytest.approx((own_peak, own_peak / 0.605))

        impact = client.what_if([swap(trade_id="NEW", notional=2.5e7)], break_even=True)
        for column, cell in {"notional": "25m", "rate": "lots", "end": "2031-07-02"}.items():
            page.fill(f"#what-if [name={column}]", cell)
        page.click("#what-if button")
        expect(page.locator("#what-if .error")).to_have_text("rate must be a number, not 'lots'")
        page.fill("#what-if [name=rate]", "4%")
        page.click("#what-if button")
        expect(figure(page, "#what-if", "All-in charge")).to_have_text(money(impact.charge.upfront))
        expect(figure(page, "#what-if", "Break-even")).to_have_text(f"{impact.charge.break_even_rate * 100:.6g}%")
        expect(page.locator("#what-if .answer")).to_contain_text("Fails limits")
        expect(page.locator("#what-if .answer")).to_contain_text(money(impact.limits["PFE of A"].headroom))
        page.fill("#what-if [name=notional]", "30m")
        expect(page.locator("#what-if .answer")).to_be_empty()

        client.tick([make_quote("hazard_rate", "B", "5Y", 0.3)])
        latest = page.locator("#limit-changes tbody tr").first
        expect(latest).to_contain_text("<i>Bbreach")
        expect(page).to_have_title("1 in breach · livexva")
        expect(rows).to_contain_text(["B ", "A "])
        latest.click()
        expect(page.locator("#trades td.label")).to_have_text(["<b>T3"])
        client.acknowledge("<i>B", "seen")
        expect(latest.get_by_title("anonymous: seen")).to_be_visible()
        client.delete_limits(["<i>B"])
        expect(rows.last).to_contain_text("B no limit")
        expect(latest).to_have_text(re.compile("<i>Bremoved$"))
        expect(page.locator("main :is(img, b, i)")).to_have_count(0)


def test_it_says_when_it_is_cut_off_and_then_catches_up(client, page):
    relay = Relay(client.address)
    with relay, monitor(relay.address) as url:
        try:
            page.goto(f"{url}#counterparty=A")
            expect(page.locator("#health")).to_have_text("live")
            relay.is_cut = True
            expect(page.locator("#health")).to_have_text("disconnected")
            expect(page.locator("#banner")).to_contain_text("is not available")
            missed = client.book([swap()]).incremental.cva
            client.book([swap(trade_id="U")])
            relay.is_cut = False
            expect(figure(page, "#totals", "CVA")).to_have_text(money(client.risk().total.cva))
            expect(page.locator("#banner")).to_be_hidden()
            eventually(lambda: pytest.approx(missed) in plotted(page, "#history")[1][-3:])
        finally:
            relay.shutdown()
    expect(page.locator("#banner")).to_contain_text("The monitor does not answer")
    with monitor(client.address, urlsplit(url).netloc):
        expect(page.locator("#health")).to_have_text("live")


def test_a_large_book_is_sorted_searched_and_scrolled_and_staleness_is_shown(scripted, page):
    scripted.publish({f"C{number}": number for number in range(2000)})
    with monitor(scripted.address) as url:
        page.goto(url)
        names = page.locator("#counterparties td.label")
        expect(names.first).to_have_text("C1999")
        assert names.count() < 50
        page.click("#counterparties th button:text-is('Counterparty')")
        expect(names.nth(2)).to_have_text("C2")
        page.locator("#counterparties .scroller").evaluate("list => list.scrollTop = list.scrollHeight")
        expect(names.last).to_have_text("C1999")
        page.fill("#counterparties input", "c777")
        expect(names).to_have_text(["C777"])

        scripted.publish({}, stale_counterparties=["C777"])
        expect(names).to_have_text(["stale C777"])
        expect(page.locator("#health")).to_have_text("stale")
        scripted.publish({}, removed_counterparties=["C777"])
        expect(names).to_have_count(0)
        expect(page.locator("#health")).to_have_text("live")
        scripted.lag = 42
        expect(page.locator("#banner")).to_contain_text("42 s behind")


def test_a_browser_gets_only_what_its_own_token_allows(scripted, page):
    scripted.roles = {"own": "reader", "desk": "reader", "feed": "market_feed"}
    scripted.publish({"SECRET": 1234})
    with monitor_command(scripted.address, token="own") as url:
        for path in ("changes", "history", "exposure", "sensitivities"):
            for token in ("", "Bearer  ", "Bearer feed"):
                assert fetch(url, f"/api/{path}?counterparty=SECRET", Authorization=token).status == 401
        deal = json.dumps({"netting_set": "N", "type": "payments", "payments": "2027-01-04:USD:1"})
        assert fetch(url, "/api/what-if", deal).status == 401
        assert fetch(url, "/api/what-if", deal, Authorization="Bearer desk").status == 200
        assert scripted.what_ifs == ["desk"]

        page.goto(url)
        page.fill("#sign-in input", "feed")
        page.click("#sign-in button")
        expect(page.locator("#sign-in .error")).to_have_text("this needs the role reader")
        page.fill("#sign-in input", "desk")
        page.click("#sign-in button")
        expect(figure(page, "#totals", "CVA")).to_have_text("1,234")
        del scripted.roles["desk"]
        expect(page.locator("#sign-in .error")).to_have_text("the token is unknown or revoked")
        assert "SECRET" not in page.content()


def test_other_sites_and_bad_requests_are_refused(scripted, tmp_path):
    authority, tls = trustme.CA(), ssl.create_default_context()
    authority.configure_trust(tls)
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(pem := tmp_path / "monitor.pem")
    with monitor_command(scripted.address, "--tls-cert", pem, "--tls-key", pem) as url:

        def status(path, body=None, **headers):
            return fetch(url, path, body, tls, **headers).status

        assert "default-src 'none'" in fetch(url, "/", tls=tls).headers["Content-Security-Policy"]
        assert status("/api/changes", Host="localhost:9", Origin="https://localhost:9") == 200  # as through a tunnel
        assert status("/", Sec_Fetch_Site="cross-site") == 200
        assert status("/api/changes", Host="127.0.0.1.rebound.example") == 403
        assert status("/api/changes", Sec_Fetch_Site="same-site") == 403
        assert status("/api/what-if", "{}", Origin="https://other.example") == 403
        assert status("/static/../access.py") in (403, 404)
        assert {status(f"/api/{path}") for path in ("changes?revision=x", "history?counterparty=x", "exposure")} == {
            400
        }
        assert {status("/api/what-if", body) for body in ("{", "[]", '{"type": 1}', '{"client": "x"}')} == {400}


def test_a_what_if_warns_of_a_rate_that_may_be_a_percentage(scripted):
    deal = {"netting_set": "N", "type": "swap", "side": "pay", "currency": "USD", "notional": "1e6"}
    deal |= {"start": "2026-07-02", "end": "2031-07-02"}
    with monitor(scripted.address) as url:

        def warnings_at(rate):
            return json.loads(fetch(url, "/api/what-if", json.dumps(deal | {"rate": rate})).text)["warnings"]

        assert warnings_at("0.38") == ["rate 0.38 is read as 38%; if it is a percentage, write 0.38%"]
        assert warnings_at("0.038") == warnings_at("0.38%") == warnings_at("38%") == []


def test_history_covers_a_day_and_is_dropped_for_another_database(scripted):
    for cva, hours in enumerate((90, 60, 30, 20, 1)):
        scripted.publish({"A": cva} | ({} if cva else {"QUIET": 7}), age=hours * 3600)
    with monitor(scripted.address) as url:

        def history(name):
            response = fetch(url, f"/api/history?counterparty={name}")
            return response.status == 200 and json.loads(response.text)["values"]

        eventually(lambda: history("A") == [2, 3, 4])
        assert history("QUIET") == [7]
        restored = [copy_of(update) for update in scripted.updates]
        restored[-1].counterparties["A"].cva, restored[-1].valued_at.nanos = 9, 0
        scripted.updates = restored
        eventually(lambda: history("A") == [2, 3, 9])


def test_a_series_stays_small_and_keeps_its_spikes():
    series, end = Series(), 3 * WINDOW_SECONDS
    for second in range(0, end + 1, 5):
        series.add(second, {end - 80_000: 1e6, end - 40_000: -1e6, 5: 2e6}.get(second, second % 35))
        assert len(series.times) <= MOST_POINTS
    assert (max(series.values), min(series.values), series.values[-1]) == (1e6, -1e6, end % 35)
    assert list(series.times) == sorted(series.times)


def test_mistakes_are_errors_before_it_listens(scripted):
    def error(*listen, **options):
        with pytest.raises(LivexvaError) as caught, monitor(scripted.address, *listen, **options):
            pass
        return str(caught.value)

    assert "needs TLS, or --insecure" in error("0.0.0.0:0")
    assert "needs a server with tokens" in error("0.0.0.0:0", insecure=True)
    assert "cannot listen on" in error(scripted.address)
    assert "as a certificate and its key" in error(tls_cert=__file__, tls_key=__file__)
    scripted.roles = {"own": "reader"}
    assert "$LIVEXVA_TOKEN" in error()
