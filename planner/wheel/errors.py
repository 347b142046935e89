"""What can be wrong with a wheel."""


class InfeasibleError(Exception):
    """No wheel exists, or a given one cannot be run. Each reason says what is in the way."""

    def __init__(self, *reasons: str) -> None:
        super().__init__(*reasons)
        self.reasons = reasons

    def __str__(self) -> str:
        return "\n".join(self.reasons)


class UnsupportedError(Exception):
    """The line may have a wheel, but not by this method, with these options or at this size."""
