"""The cores and the memory that this process may use.

Containers, Slurm and systemd set limits on a control group, and a limit on any group above it holds too.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache


def _words(path: str) -> list[str]:
    with suppress(OSError, ValueError), open(path) as file:
        return file.read().split()
    return []


def _groups(controller: str, root: str) -> Iterator[str]:
    """Find the folders of this process's control group and those above it, in either version of the layout."""
    for entry in ["0::/", f"1:{controller}:/", *_words(f"{root}/proc/self/cgroup")]:
        controllers, _, path = entry.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            steps = [step for step in path.split("/") if step]
            for depth in range(len(steps) + 1):
                yield os.path.join(f"{root}/sys/fs/cgroup", controllers and controller, *steps[:depth])


def _installed() -> int:
    if sys.platform == "win32":
        import ctypes

        status = (ctypes.c_uint64 * 8)(64)  # a MEMORYSTATUSEX: its own size comes first, and the total second
        ctypes.windll.kernel32.GlobalMemoryStatusEx(status)
        return int(status[1])
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")


def _address_space() -> list[int]:
    """Find what `ulimit -v` and `ulimit -d` leave, if they are set. The interpreter has taken part of the first."""
    if sys.platform == "win32":
        return []
    import resource

    taken = sum(int(pages) * resource.getpagesize() for pages in _words("/proc/self/statm")[:1])
    limits = (
        (resource.getrlimit(resource.RLIMIT_AS)[0], taken),
        (resource.getrlimit(resource.RLIMIT_DATA)[0], 0),
    )
    return [max(0, limit - used) for limit, used in limits if limit != resource.RLIM_INFINITY]


@cache
def memory(root: str = "") -> int:
    """Return the memory that this process may use, in bytes."""
    limits = [_installed(), *_address_space()]
    for group in _groups("memory", root):
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes"):
            limits += [int(word) for word in _words(f"{group}/{name}") if word.isdecimal()]
    return min(limits)


@cache
def _quota(root: str) -> int | None:
    """Return the cores' worth of processor time that the groups allow, rounded up."""
    limits = []
    for group in _groups("cpu", root):
        words = _words(f"{group}/cpu.max")
        if not words:
            words = [*_words(f"{group}/cpu.cfs_quota_us"), *_words(f"{group}/cpu.cfs_period_us")]
        if len(words) == 2 and all(word.isdecimal() and int(word) for word in words):
            limits.append(-(-int(words[0]) // int(words[1])))
    return min(limits, default=None)


def cores(root: str = "") -> int:
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(count, _quota(root) or count)
