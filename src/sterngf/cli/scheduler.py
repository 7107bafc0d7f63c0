"""A Dask cluster as an executor."""

import logging
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor, InvalidStateError
from contextlib import contextmanager

from ..errors import InputError
from ..output.conversions import optional
from ..solving.cluster import Watch


def _is_no_late_result(record: logging.LogRecord) -> bool:
    """Dask logs a traceback if a spare batch finishes just as it is cancelled, which does no harm."""
    return not (record.exc_info and isinstance(record.exc_info[1], InvalidStateError))


@contextmanager
def connect(address: str) -> Iterator[tuple[Executor, int]]:
    """The executor, and the number of threads that its workers have now."""
    distributed = optional("distributed", "dask")
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("--scheduler needs an address, as in tcp://127.0.0.1:8786")
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address} ({error})", "check the address"
        ) from None
    logging.getLogger("tornado.application").addFilter(_is_no_late_result)
    with client, warnings.catch_warnings():
        # Each batch carries its system, so that it survives any worker. Dask advises against that.
        warnings.filterwarnings("ignore", "Sending large graph")
        threads = sum(client.nthreads().values())
        if not threads:
            raise InputError(f"the scheduler at {address} has no workers", "start some with `dask worker`")
        Watch(client)
        yield client.get_executor(pure=False), threads
