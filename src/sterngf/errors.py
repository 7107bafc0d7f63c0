"""The exceptions. Every message names the cause and, where there is one, the remedy."""


class SterngfError(Exception):
    """The base of every error that sterngf raises on purpose."""


class InputError(SterngfError, ValueError):
    """The input cannot be read, or does not describe a problem. The command exits with 2."""


class LimitError(SterngfError):
    """There is no result within the limits, which says nothing of whether one exists. Exit code 3."""


class NoFormulaError(LimitError):
    """The terms support no formula. Any recurrence for them has order + transient >= `order_at_least`."""

    def __init__(self, message: str, terms_used: int = 0, order_at_least: int = 0) -> None:
        super().__init__(message)
        self.terms_used, self.order_at_least = terms_used, order_at_least


class VerificationError(SterngfError):
    """A saved result failed a check. The command exits with 1."""
