"""Addresses of the form HOST:PORT."""

from ipaddress import ip_address

from livexva.errors import LivexvaError


def split_address(what: str, address: str) -> tuple[str, int]:
    host, _, port = address.rpartition(":")
    if not (host and port.isascii() and port.isdigit() and int(port) < 2**16 and "/" not in host):
        raise LivexvaError(f"{what} must be HOST:PORT, not {address!r}")
    return host.strip("[]"), int(port)


def is_loopback(address: str) -> bool:
    """No name is looked up, so any but localhost counts as another machine's."""
    host, _ = split_address("an address", address)
    try:
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False
