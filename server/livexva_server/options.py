"""How a server is run."""

from __future__ import annotations

from dataclasses import dataclass

from livexva.addresses import is_loopback, split_address
from livexva.errors import LivexvaError

MAX_REQUESTS, MAX_WATCHERS = 1000, 1000


@dataclass(frozen=True)
class Options:
    """As `livexva serve` takes them."""

    listen: str
    db: str
    max_actors: int | None = None
    ray_address: str = ""
    actor_timeout: float = 5.0
    cube_memory: int = 3072  # MB
    history_days: float = 7.0
    max_requests: int = MAX_REQUESTS
    max_watchers: int = MAX_WATCHERS
    tls_cert: str = ""
    tls_key: str = ""
    tls_client_ca: str = ""
    insecure: bool = False
    metrics: str = ""

    def __post_init__(self) -> None:
        if bool(self.tls_cert) != bool(self.tls_key) or (self.tls_client_ca and not self.tls_cert):
            raise LivexvaError("TLS needs both --tls-cert and --tls-key")
        for flag, address in (("--listen", self.listen), ("--metrics", self.metrics or self.listen)):
            split_address(flag, address)
            if not (is_loopback(address) or self.insecure or self.tls_cert):
                raise LivexvaError(f"{flag} {address} is not loopback, so it needs TLS and tokens, or --insecure")

    def check_tokens(self, has_tokens: bool) -> None:
        if not (has_tokens or self.insecure or is_loopback(self.listen)):
            raise LivexvaError(f"--listen {self.listen} needs tokens: make one with `livexva token create --db`")
