import pytest

from spanforest_server import embedded


@pytest.fixture
def local():
    """A client whose server is in this process."""
    with embedded() as client:
        yield client


@pytest.fixture(params=["client", "local"])
def either(request):
    return request.getfixturevalue(request.param)
