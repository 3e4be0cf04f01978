"""The RPCs, as coroutines from request to reply that know nothing of sockets.

Each method has its RPC's name, which is how `server` and `embedded` find it.
"""

from .catalog import Catalog
from .queries import Queries
from .streams import Streams
from .writes import Writes


class Service(Catalog, Writes, Queries, Streams):
    pass
