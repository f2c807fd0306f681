"""What the library tells a caller."""


class Error(ValueError):
    """Bad input, in the command's words, with keywords for its flags.

    `code` names the kind of fault for a program, as in "too-many-peaks". The message may be reworded in any release.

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
        code: str = "error",
    ) -> None:
        super().__init__(error)
        self.code = code
        self.text, self.position, self.reason, self.suggestion = text, position, reason, suggestion


class NoColumn(Error, AttributeError):
    """A pattern's view has no such column. As an AttributeError, it lets `hasattr` and `inspect` work."""


class InputWarning(UserWarning):
    """The result may not be what was meant. It is also the base of `InputNote`.

    `code` names the kind of doubt for a program, as in "small-lead".
    """

    def __init__(self, *args: object, code: str = "warning") -> None:
        super().__init__(*args)
        self.code = code


class InputNote(InputWarning):
    """Says how the input was read. `warnings.simplefilter("ignore", InputNote)` hides these, as the command's --quiet does."""


CATEGORIES = {"note": InputNote, "warning": InputWarning}  # by the library's kinds of remark
