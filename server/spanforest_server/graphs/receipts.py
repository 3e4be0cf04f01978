"""The replies to recent writes, by request id, so that a retry applies once."""

from collections import OrderedDict

from .errors import Reason, Refused, quoted
from .writes import Change

REMEMBERED = 10_000


class Receipts:
    def __init__(self) -> None:
        self._kept: OrderedDict[str, tuple[int, Change]] = OrderedDict()

    def find(self, request_id: str, checksum: int) -> Change | None:
        if request_id not in self._kept:
            return None
        first_checksum, change = self._kept[request_id]
        if checksum != first_checksum:
            raise Refused(
                Reason.REQUEST_ID_REUSED,
                f"the request id {quoted(request_id)} belongs to the different write at revision "
                f"{change.revision}; give each write its own",
            )
        return change

    def keep(self, request_id: str, checksum: int, change: Change) -> None:
        self._kept[request_id] = checksum, change
        if len(self._kept) > REMEMBERED:
            self._kept.popitem(last=False)
