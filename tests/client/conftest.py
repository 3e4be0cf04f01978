import asyncio
from contextlib import ExitStack

import pytest

import spanforest


class Awaited:
    """Presents an asyncio client, graph or watch as a blocking one, so one test serves both."""

    def __init__(self, target, runner):
        self._target = target
        self._runner = runner

    def __getattr__(self, name):
        attribute = getattr(self._target, name)
        if not callable(attribute):
            return attribute

        def call(*args, **kwargs):
            answer = _wait(self._runner, attribute(*args, **kwargs))
            is_handle = isinstance(answer, spanforest.aio.Graph | spanforest.aio.AsyncWatch)
            return Awaited(answer, self._runner) if is_handle else answer

        return call

    def __iter__(self):
        return self

    def __next__(self):
        if (item := _wait(self._runner, anext(self._target, None))) is None:
            raise StopIteration
        return item


def _wait(runner, awaitable):
    async def wait():
        return await awaitable

    return runner.run(wait())


@pytest.fixture(params=["blocking", "asyncio"])
def connect(request, client):
    """Makes clients of one kind or the other. They are closed, and graphs dropped, afterwards."""
    with asyncio.Runner() as runner, ExitStack() as clients:

        def connect(address, **options):
            if request.param == "blocking":
                made = spanforest.connect(address, **options)
            else:
                made = Awaited(_wait(runner, spanforest.aio.connect(address, **options)), runner)
            clients.callback(made.close)
            return made

        yield connect


@pytest.fixture
def either(connect, address):
    return connect(address)


@pytest.fixture
def net(either):
    graph = either.create_graph("net")
    graph.insert_many(["a", "b", "a", "c"], ["b", "c", "c", "d"], [1.0, 2.0, 5.0, 0.0])
    return graph
