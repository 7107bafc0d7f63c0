"""Telling the caller which stage a computation is in."""

from ..resources import Resources


def report(resources: Resources, stage: str, fraction: float | None = None) -> None:
    if resources.progress is not None:
        resources.progress(stage, fraction)
