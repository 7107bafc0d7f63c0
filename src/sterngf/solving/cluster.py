"""Watching a Dask cluster, which would wait for ever for workers that are gone or cannot run a batch."""

from collections.abc import Callable
from time import monotonic
from typing import Any

from .. import __version__
from ..errors import LimitError

_PATIENCE = 10.0  # seconds without workers, or without an answer; Dask restarts a dead worker sooner


def _probe() -> Callable[[], str | None]:
    def installed() -> str | None:
        """This function is nested, so that it travels whole and runs where sterngf is missing."""
        try:
            import sterngf._core
        except Exception:
            return None
        return str(sterngf.__version__)

    return installed


def _require_version(who: str, version: str | None) -> None:
    if version != __version__:
        found = "cannot import sterngf" if version is None else f"has sterngf {version}"
        raise LimitError(
            f"{who} {found}", f"install version {__version__} on the scheduler and on every worker"
        )


class Watch:
    def __init__(self, client: Any) -> None:
        self.client = client
        self.checked: set[str] = set()
        _require_version("the Dask scheduler", self._ask(client.run_on_scheduler, _probe()))
        self.latest = self.staffed = monotonic()
        self._check_workers()

    def _ask(self, method: Any, *arguments: Any, **options: Any) -> Any:
        try:
            call = self.client.sync
            return call(lambda: method(*arguments, **options), callback_timeout=_PATIENCE)
        except Exception as error:
            raise LimitError(
                f"the Dask scheduler does not answer ({type(error).__name__})",
                lambda say: f"restart it and run again, with {say.checkpoint} to keep finished work",
            ) from None

    def _check_workers(self) -> None:
        workers = set(self._ask(self.client.nthreads))
        if new := sorted(workers - self.checked):
            for address, version in self._ask(
                self.client.run, _probe(), workers=new, on_error="ignore"
            ).items():
                _require_version(f"the Dask worker {address}", version)
                self.checked.add(address)
        growing = not self.checked or getattr(self.client.cluster, "_adaptive", None) is not None
        if workers or growing:
            self.staffed = monotonic()
        elif monotonic() - self.staffed > _PATIENCE:
            raise LimitError(
                "the Dask cluster has lost its last worker",
                lambda say: f"start another and run again, with {say.checkpoint} to keep finished work",
            )

    def __call__(self) -> None:
        """Call this often while waiting."""
        if monotonic() - self.latest > 1:
            self._check_workers()
            self.latest = monotonic()
