import pytest

from tests.engine.quantlib_market import with_history


@pytest.fixture(scope="module")
def quantlib():
    with with_history():
        yield
