"""The cores and the memory that a computation may use, with the defaults filled in."""

from ..errors import LimitError
from ..resources import Resources
from . import machine


def job_count(resources: Resources) -> int:
    return resources.jobs or machine.cores()


def thread_count(resources: Resources) -> int:
    """Count the threads for work in this process, whatever the size of a cluster."""
    return min(job_count(resources), machine.cores())


def memory_cap(resources: Resources) -> int:
    return resources.memory or machine.memory() // 2


def memory_error(resources: Resources, what: str) -> LimitError:
    return LimitError(
        f"{what} would pass the memory cap of {memory_cap(resources) / 2**20:,.1f} MB",
        lambda say: f"raise it with {say.memory} if the machine has more",
    )


def require_memory(resources: Resources, estimate: float, what: str) -> None:
    if estimate > memory_cap(resources):
        raise memory_error(resources, what)
