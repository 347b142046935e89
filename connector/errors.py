"""The two ways in which the outside can fail us: for good, or for now."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing that a user must put right."""

    dataset: str  # or the file, or the configuration's section
    key: str  # the record; empty where the whole dataset is meant
    message: str  # the value that is wrong, then the remedy

    def __str__(self) -> str:
        return (
            f"{self.dataset}, {self.key}: {self.message}" if self.key else f"{self.dataset}: {self.message}"
        )


class InputError(Exception):
    """Bad usage, configuration or data, with every fault that was found."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class TransientError(Exception):
    """A database is away, or another run holds the line. Trying again later may succeed."""


class LineBusyError(TransientError):
    """Another run holds the line, and will publish its plan: there is no point in retrying at once."""
