"""Whose turn it is: that of the visitor who has had the least of the workers' time."""

# Seconds of one worker. Explore's default run takes less, so a newcomer's is done before the long ones go on.
HEAD_START = 5.0


class FairShare:
    """A visitor who was away, or whose runs had to wait, comes back ahead by the head start and no more."""

    def __init__(self) -> None:
        self._had: dict[str, float] = {}
        self._level = 0.0  # what a visitor who has always been there has had

    def had(self, visitor: str) -> float:
        return max(self._had.get(visitor, -HEAD_START), self._level - HEAD_START)

    def grant(self, visitor: str) -> None:
        """Note that nobody who could use a worker has had less than this visitor."""
        self._level = max(self._level, self.had(visitor))

    def end_head_start(self, visitor: str) -> None:
        self._had[visitor] = max(self.had(visitor), self._level)

    def charge(self, visitor: str, seconds: float) -> None:
        if visitor not in self._had:  # those whom the rest have overtaken need no entry
            self._had = {name: had for name, had in self._had.items() if had > self._level - HEAD_START}
        self._had[visitor] = self.had(visitor) + seconds
