import pytest

from spanforest_server import embedded


@pytest.fixture
def local():
    with embedded() as client:
        yield client
