"""Prometheus metrics."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import prometheus_client as prometheus
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from livexva.addresses import split_address
from livexva.errors import LivexvaError
from livexva.v1.risk_service_pb2 import GetStatusResponse
from livexva_server.options import Options

_BUCKETS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60)
_GAUGES = {
    "committed_revision": "The last revision that is stored",
    "valued_revision": "The last revision whose results are out",
    "lag_seconds": "How long the oldest event that is not yet valued has waited",
    "actors": "Actors",
    "actors_down": "Actors that are being replaced",
    "watchers": "Open watches",
    "trades": "Trades in the book",
    "breaches": "Limits in breach",
}
# Prometheus keeps the suffix _count for histograms, so these gauges are not named as their fields are.
_FIELDS = {"actors": "actor_count", "watchers": "watcher_count", "trades": "trade_count", "breaches": "breach_count"}
_COUNTERS = {"actor_calls": "Calls to actors", "actor_restarts": "Actors replaced", "ray_restarts": "Restarts of Ray"}


class _Status(Collector):
    def __init__(self, status: Callable[[], GetStatusResponse]) -> None:
        self._status = status

    def collect(self) -> Iterator[Metric]:
        status = self._status()
        for family, names in ((GaugeMetricFamily, _GAUGES), (CounterMetricFamily, _COUNTERS)):
            yield from (
                family(f"livexva_{name}", text, getattr(status, _FIELDS.get(name, name)))
                for name, text in names.items()
            )
        yield GaugeMetricFamily(
            "livexva_queue_depth", "Events not yet valued", status.committed_revision - status.valued_revision
        )
        yield GaugeMetricFamily(
            "livexva_stale_counterparties", "Counterparties with stale numbers", len(status.stale_counterparties)
        )


class Metrics:
    def __init__(self) -> None:
        self._registry = registry = prometheus.CollectorRegistry()
        prometheus.ProcessCollector(registry=registry)
        self.request_seconds = prometheus.Histogram(
            "livexva_request_seconds", "Time to answer", ["method", "code"], buckets=_BUCKETS, registry=registry
        )
        self.valuation_lag = prometheus.Histogram(
            "livexva_valuation_lag_seconds",
            "From an event's commit to its results",
            buckets=_BUCKETS,
            registry=registry,
        )

    @contextmanager
    def served(self, options: Options, status: Callable[[], GetStatusResponse]) -> Iterator[str]:
        """Yields the address, or nothing if they are not served. `status` is called on another thread."""
        if not options.metrics:
            yield ""
            return
        host, port = split_address("--metrics", options.metrics)
        authority = options.tls_client_ca or None
        self._registry.register(_Status(status))
        try:
            server, _ = prometheus.start_http_server(
                port,
                host,
                self._registry,
                options.tls_cert or None,
                options.tls_key or None,
                authority,
                client_auth_required=bool(authority),
            )
        except OSError as error:
            raise LivexvaError(f"cannot serve metrics on {options.metrics}: {error}") from None
        try:
            yield f"{options.metrics.rpartition(':')[0]}:{server.server_port}"
        finally:
            server.shutdown()
            server.server_close()
