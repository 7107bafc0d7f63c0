"""Running independent batches: on threads or on the user's executor, through the checkpoint if there is one."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from .. import _core
from ..errors import LimitError, SterngfError
from ..resources import Resources
from ..runtime import machine
from ..runtime.limits import job_count

if TYPE_CHECKING:
    from concurrent.futures import Future

    from .checkpoint import Checkpoint

Tick: TypeAlias = Callable[[int], None] | None


class Batch(NamedTuple):
    """function(*arguments, tick) gives blocks of bytes. Within one problem, the name determines them."""

    name: str
    function: Callable[..., list[bytes]]
    arguments: tuple[Any, ...]


class _Cancelled(Exception):
    pass


class Runner:
    """`light` work is done in the calling thread, where a pool would cost more than it saves.

    `certified` says that a certificate will check what the batches lead to.
    """

    def __init__(
        self, resources: Resources, problem: Iterable[bytes], light: bool, certified: bool = True
    ) -> None:
        self.resources, self.certified = resources, certified
        self.inline = resources.executor is None and (light or job_count(resources) == 1)
        self.width = 1 if self.inline else job_count(resources)
        self.at_once = self.width
        self.checkpoint: Checkpoint | None = None
        self.loaded = False  # whether any result came from it
        self.outdated: set[str] = set()
        if resources.checkpoint is not None:
            from . import checkpoint

            self.checkpoint = checkpoint.Checkpoint(resources.checkpoint, problem)

    def run(
        self, batches: Iterable[Batch], tick: Tick = None
    ) -> Generator[tuple[Batch, list[bytes]], None, None]:
        """Yield results as they finish. Batches are drawn only as workers fall free; closing this stops them."""
        if not self.inline:
            yield from self._run_pooled(iter(batches), tick)
            return
        for batch in batches:
            yield batch, self.load(batch.name) or self._save(batch, batch.function(*batch.arguments, tick))

    def expect(self, remaining: int) -> None:
        """Told that about this many batches are unfinished, it lets no core idle through the last of them.

        Three batches on two cores take two turns. Started together they share the cores, and take one and a half.
        """
        on_all_cores = self.resources.executor is None and self.width == machine.cores()
        self.at_once = remaining if on_all_cores and self.width < remaining < 2 * self.width else self.width

    def again(self, batch: Batch) -> list[bytes]:
        """Run one batch, whatever the checkpoint holds for it."""
        if self.resources.executor is None:
            return self._save(batch, batch.function(*batch.arguments, None))
        self.outdated.add(batch.name)
        ((_, blocks),) = self.run([batch])
        return blocks

    def load(self, name: str) -> list[bytes] | None:
        blocks = self.checkpoint.load(name) if self.checkpoint and name not in self.outdated else None
        self.loaded |= blocks is not None
        return blocks

    def _save(self, batch: Batch, blocks: list[bytes]) -> list[bytes]:
        if self.checkpoint:
            self.checkpoint.save(batch.name, blocks)
            if self.certified:
                self.checkpoint.recognise(batch.name, blocks)
        return blocks

    def _run_pooled(self, batches: Any, tick: Tick) -> Generator[tuple[Batch, list[bytes]], None, None]:
        from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

        stopped = False

        def local_tick(done: int) -> None:
            if stopped:
                raise _Cancelled
            if tick:
                tick(done)

        is_local = self.resources.executor is None
        executor = self.resources.executor or ThreadPoolExecutor(2 * self.width)
        client = getattr(executor, "_client", None) if "distributed" in type(executor).__module__ else None
        watch = None
        if client is not None:
            from .cluster import Watch

            watch = Watch(client)
        running: dict[Future[list[bytes]], Batch] = {}
        try:
            while True:
                while len(running) < self.at_once and (batch := next(batches, None)) is not None:
                    if blocks := self.load(batch.name):
                        yield batch, blocks
                    else:
                        call = (batch.function, *batch.arguments, local_tick if is_local else None)
                        running[_guarded(executor.submit, *call)] = batch
                if not running:
                    return
                if watch:
                    watch()
                for future in wait(running, timeout=0.25, return_when=FIRST_COMPLETED).done:
                    batch = running.pop(future)
                    yield batch, self._save(batch, _guarded(future.result))
        finally:
            stopped = True
            for future in running:
                future.cancel()
            if is_local:
                executor.shutdown()


def _guarded(function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except (SterngfError, MemoryError, _core.Exceeded):
        raise
    except Exception as error:
        raise LimitError(
            f"a batch failed on the executor ({type(error).__name__}: {error})",
            lambda say: f"check the workers and run again, with {say.checkpoint} to keep finished work",
        ) from error
