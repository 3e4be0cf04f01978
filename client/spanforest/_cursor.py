"""A watcher's place in a graph's history. It does no I/O, so both clients' watches share it.

Invariant: `_request` asks for exactly what has not yet arrived whole. So a stream may be dropped
at any point, even within a report, and another opened with no gap and no repeat.
"""

from typing import Any

from spanforest import _decode, _scalars
from spanforest._errors import Cancelled, Error, FailedPrecondition, Refusal, Unavailable
from spanforest._values.reports import Report
from spanforest.v1 import changes_pb2

# Seconds before each attempt to resume. Any message from the server starts them afresh.
_PAUSES = (0.05, 0.2, 0.25, 0.5, 1.0, 1.0, 1.0, 1.0)


class Cursor:
    """Turns the messages of one stream after another into a single run of reports.

    Attributes:
        revision: The last one delivered, or before any, the one that the watch starts at.
        opened: Whether the server has ever answered.
        ready: A whole report that awaits delivery. Take no message while there is one.
    """

    def __init__(self, graph: str, since: object, snapshot: object) -> None:
        try:
            self._request = _first_request(graph, since, snapshot)
        except Refusal as refusal:
            raise refusal.about(graph) from None
        self.revision = self._request.since
        self.opened = False
        self.ready: Report | None = None
        self._pieces: list[changes_pb2.Report] = []
        self._at_start = True
        self._failures = 0

    def restart(self) -> changes_pb2.WatchRequest:
        """Forget any part of a report, and give the request for a new stream."""
        self._pieces = []
        self._at_start = True
        request = changes_pb2.WatchRequest()
        request.CopyFrom(self._request)
        return request

    def take(self, message: Any) -> None:
        """Take the stream's next `WatchResponse`, or None if it has ended, as it never should."""
        if message is None:
            raise Unavailable("the server ended the watch", graph=self._request.graph)
        self._failures = 0
        if self._at_start:
            self._at_start, self.opened = False, True
            self._request.incarnation = message.incarnation
            self.revision = message.revision
            if not self._request.snapshot:
                self._request.since = message.revision
                return
        self._pieces.append(message.report)
        if not message.more:
            self.ready = _decode.report(self._pieces, message.revision)
            self._pieces = []
            self._request.since = message.revision  # This clears `snapshot`.

    def deliver(self) -> Report:
        assert self.ready is not None
        report, self.ready = self.ready, None
        self.revision = report.revision
        return report

    def pause_after(self, error: Error) -> float | None:
        """Seconds to wait before resuming, or None if the client has been closed.

        Raises the error if there is no getting past it.
        """
        if not self.opened:
            raise error
        if isinstance(error, FailedPrecondition) and error.reason is None:
            return None
        if not isinstance(error, Unavailable | Cancelled) or self._failures == len(_PAUSES):
            raise error
        self._failures += 1
        return _PAUSES[self._failures - 1]


def _first_request(graph: str, since: object, snapshot: object) -> changes_pb2.WatchRequest:
    if since is None:
        return changes_pb2.WatchRequest(graph=graph, snapshot=True if snapshot else None)
    if snapshot:
        problem = "a snapshot is of the current revision; pass either since or snapshot"
        raise Refusal("INVALID_REQUEST", problem)
    since = _scalars.integer("since", since, "INVALID_REQUEST")
    return changes_pb2.WatchRequest(graph=graph, since=since)
