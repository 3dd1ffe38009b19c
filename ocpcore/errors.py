"""The one exception that users are meant to see."""


class InputError(ValueError):
    """A request that cannot be met, with the `reason` in plain words.

    `option` names the parameter that is at fault, or that would settle the matter. The command line
    shows it as a flag (`area_cm2` as `--area-cm2`), and a page puts its control in front of the user.
    """

    def __init__(self, reason: str, option: str | None = None) -> None:
        super().__init__(reason, option)
        self.reason = reason
        self.option = option

    def __str__(self) -> str:
        return f"{self.option}: {self.reason}" if self.option else self.reason


def quoted(value: object) -> str:
    """A user's value for a message, cut short so that it cannot flood the screen."""
    text = f"{value:g}" if isinstance(value, float) else str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")
