"""The monitor: a page for a desk, served by an ordinary client of the server."""

from livexva_cli.monitor.command import group

__all__ = ["group"]
