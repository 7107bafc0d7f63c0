"""The stage and an estimate, on a terminal, once the work has taken a second."""

from threading import Lock
from time import monotonic
from typing import Any, Self

from . import clear_progress


class Display:
    def __init__(self) -> None:
        self.lock = Lock()
        self.began = self.stage_began = self.latest = monotonic()
        self.stage = ""
        self.bar: Any = None
        self.task: Any = None
        self.end: float | None = None  # of this stage, as estimated

    def __enter__(self) -> Self:
        self._token = clear_progress.set(self.clear)
        return self

    def __exit__(self, *_: object) -> None:
        clear_progress.reset(self._token)
        self.clear()

    def clear(self) -> None:
        """The next report brings the bar back."""
        with self.lock:
            if self.bar is not None:
                self.bar.stop()
                self.bar = None

    def update(self, stage: str, fraction: float | None) -> None:
        with self.lock:
            now, name = monotonic(), stage.partition(":")[0].replace("first ", "")
            if name != self.stage:
                self.stage, self.stage_began = name, self.latest
            self.latest = now
            if now - self.began < 1:
                return
            if self.bar is None:
                self._start()
            self.end = self.stage_began + (now - self.stage_began) / fraction if fraction else None
            self.bar.update(self.task, description=stage, completed=fraction or 0)

    def __str__(self) -> str:
        """The time left. The bar asks for it whenever it is drawn, so it counts down between reports."""
        if self.end is None:
            return ""
        left = self.end - monotonic()
        return (
            f"about {duration(left)} left in this stage"
            if left > -1
            else f"{duration(-left)} over the estimate"
        )

    def _start(self) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn

        columns = (
            SpinnerColumn(),
            TextColumn("{task.description}", markup=False),
            BarColumn(20),
            TextColumn("{task.fields[estimate]}"),
        )
        self.bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
        self.task = self.bar.add_task("", total=1.001, estimate=self)
        self.bar.start()


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{max(0, seconds):.0f} s"
    if seconds >= 100 * 3600:
        return f"{seconds / 86400:.2g} days" if seconds > 1e9 else f"{seconds / 86400:.0f} days"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"
