import json

import pytest

from tests.support import call_cli


@pytest.fixture
def ask(client):
    """Runs a command against the shared server, and gives what it prints."""
    return lambda *arguments: call_cli(*arguments, "--server", client.address).stdout


@pytest.fixture
def ask_json(ask):
    return lambda *arguments: json.loads(ask(*arguments, "--json"))
