"""One number of the paper beside ours, and the rule that judges them."""

from dataclasses import dataclass

RULE = (
    "A number agrees when it is within 5% of ours, or within the paper's stated error and two of ours. It roughly "
    "agrees within 25%. A bound agrees when ours keeps to it. Where our own error is over a quarter, it is "
    "undecided."
)


@dataclass(frozen=True)
class Claim:
    """`relation` is how ours should compare: `=`, `≤` or `≥`. `margin` is the paper's own error."""

    where: str
    what: str
    stated: float
    ours: float
    error: float = 0.0
    relation: str = "="
    margin: float = 0.0

    @property
    def verdict(self) -> str:
        if self.relation != "=":
            kept = self.ours <= self.stated if self.relation == "≤" else self.ours >= self.stated
            return (
                "agrees" if kept else "undecided" if abs(self.ours - self.stated) < 2 * self.error else "disagrees"
            )
        gap, size = abs(self.ours - self.stated), abs(self.stated)
        if gap <= max(0.05 * size, self.margin + 2 * self.error):
            return "agrees" if self.error <= 0.25 * size else "undecided"
        return "roughly agrees" if gap <= 0.25 * size else "disagrees"

    def row(self) -> tuple[str, str, str, str, str]:
        stated = f"{self.relation} {self.stated:g}".removeprefix("= ") + (
            f" ± {self.margin:g}" if self.margin else ""
        )
        ours = f"{self.ours:.0f}" if abs(self.ours) >= 1000 else f"{self.ours:.3g}"
        return self.where, self.what, stated, ours + (f" ± {self.error:.2g}" if self.error else ""), self.verdict
