import pytest

import livexva


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes, as a file."""

    def read(data, reader=livexva.read_trades, **hints):
        (tmp_path / "file").write_bytes(data.encode() if isinstance(data, str) else data)
        return reader(tmp_path / "file", **hints)

    return read
