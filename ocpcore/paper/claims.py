"""Every number that the paper states, beside ours."""

from functools import cache

from ocpcore.paper import simulation_claims, theory_claims
from ocpcore.paper.claim import Claim


@cache
def all_claims() -> list[Claim]:
    derived = [*theory_claims.cold(), *theory_claims.warm(), *theory_claims.estimates()]
    return [*derived, *simulation_claims.lattice(), *simulation_claims.liquids()]
