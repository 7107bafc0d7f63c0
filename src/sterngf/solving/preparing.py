"""Two searches that pay over a long iteration. Neither changes a result.

One orders the states so that neighbouring rows use the same cache lines (native/graph.hpp). The other finds the sums
that rows have in common (native/sharing.hpp): it takes as long as a thousand steps on sixteen lanes, and about halves
them.
"""

from dataclasses import replace

from .. import _core
from ..resources import Resources
from ..runtime.limits import memory_cap
from ..runtime.reporting import report
from .batches import Batch, Runner, Tick
from .packing import PackedSystem

_CACHED_STATES = 500  # fewer fit the first-level cache in any order
_SHARING_STATES = 1100
_WORTH_SENDING = 300_000  # entries
_SHARING_BYTES = 80  # for each entry


def is_scattered(system: PackedSystem) -> bool:
    return system.size > _CACHED_STATES and 4 * (system.nonzeros - system.border) < system.size**2


def may_share(system: PackedSystem) -> bool:
    """Short rows share little. Dense systems come from a base, and their degree is far below their size."""
    return system.size > _SHARING_STATES and 15 * system.size < system.nonzeros < system.size**2 // 8


def find_order(system: PackedSystem, tick: Tick) -> list[bytes]:
    return [_core.cache_order(system, tick)]


def find_shared(system: PackedSystem, tick: Tick) -> list[bytes]:
    return [_core.shared_sums(system, tick)]


def ordered(system: PackedSystem) -> PackedSystem:
    return system._replace(order=_core.cache_order(system, None)) if is_scattered(system) else system


def prepared(system: PackedSystem, resources: Resources) -> PackedSystem:
    """Add the order and the shared sums, if they are worth having. The searches then run side by side."""
    if not may_share(system) or _SHARING_BYTES * system.nonzeros > memory_cap(resources):
        return ordered(system)
    report(resources, "shared sums")
    executor = resources.executor if system.nonzeros > _WORTH_SENDING else None
    runner = Runner(replace(resources, executor=executor, checkpoint=None), [], light=False)
    batches = [Batch("shared", find_shared, (system,)), Batch("order", find_order, (system,))]
    found = {batch.name: block for batch, (block,) in runner.run(batches)}
    return system._replace(order=found["order"], shared=found["shared"])
