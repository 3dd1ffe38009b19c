"""Every number that the paper states, beside ours."""

from functools import cache

from ocpcore.paper import simulation_claims, theory_claims
from ocpcore.paper.claim import Claim


@cache
def all_claims() -> list[Claim]:
    return [*theory_claims.claims(), *simulation_claims.claims()]
