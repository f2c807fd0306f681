"""What the library tells a caller."""


class Error(ValueError):
    """Bad input, in the command's words.

    For a text that cannot be read, `text` is that text, `position` the number of characters before the fault, and
    `reason` and `suggestion` the parts of the message. Otherwise they are None.
    """

    def __init__(
        self,
        error: str,
        text: str | None = None,
        position: int | None = None,
        reason: str | None = None,
        suggestion: str | None = None,
    ) -> None:
        super().__init__(error)
        self.text, self.position, self.reason, self.suggestion = text, position, reason, suggestion


class InputWarning(UserWarning):
    """A remark on how the input was read, or on what came of it."""
