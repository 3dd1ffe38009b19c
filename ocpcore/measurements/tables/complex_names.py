"""The names that instruments give to the parts of an impedance, in any of its forms."""

import re

# For each complex quantity: its spellings, and the roles of its real part, its imaginary part and its modulus.
_FORMS = (
    ("zp", ("rp", "xp", "")),
    ("zs?|(?:complex )?impedance|impedanz", ("z_real", "z_imag", "z_modulus")),
    ("yp?|admittance", ("y_real", "y_imag", "y_modulus")),
    ("cs", ("cs", "cs_imag", "")),
    ("cp?|capacit(?:ance|y)", ("cp", "cp_imag", "c_modulus")),
    ("(?:eps(?:ilon)?|ε|permittivity)(?: ?r)?|e(?= ?')", ("eps_real", "eps_imag", "")),
    ("m|modulus(?= ?')", ("m_real", "m_imag", "")),
    ("sig(?:ma)?|σ|conductivity", ("conductivity", "other", "")),
)
_PARTS = ("re(?:al)?", "im(?:ag(?:inary)?|g)?", "mod(?:ulus)?|mag(?:nitude)?|abs")
_PRIMES = ("'(?!')", "''", r"\|")
_PATTERNS = [
    (re.compile(rf"(?:(?:{part})(?: part)?(?: of)? ?(?:{base})|(?:{base}) ?(?:{part}))(?![a-z])"
                rf"|\|? ?(?:{base}) ?{prime}"), role)
    for base, roles in _FORMS
    for part, prime, role in zip(_PARTS, _PRIMES, roles, strict=True)
    if role
]  # fmt: skip
_WHOLE_WORDS = {
    "y_phase": r"(?:phase|arg|theta|θ) ?(?:of )?y|y ?(?:phase|phz)",
    "phase": r"(?:z ?)?(?:phase|phz|theta|θ)(?: ?z)?|(?:arg|angle) ?z?",
    "loss": r"tan ?(?:delta|δ|d)|df|dissipation|loss (?:tangent|factor)",
    "quality": r"quality|q factor",
    "z_real": r"rs|esr|series resistance|(?:re|real)(?: part)?$|zr$",
    "z_imag": r"xs|reactance|(?:im|imag|imaginary)(?: part)?$|zi$",
    "z_modulus": r"impedance|(?:modulus|magnitude)$",
    "rp": r"rp|parallel resistance",
    "xp": r"xp",
    "resistance": r"resistance",
    "y_real": r"gp|conductance",
    "y_imag": r"bp|susceptance",
    "y_modulus": r"admittance",
    "cs": r"cs|series capacitance|c(?:apacitance)? ?ser(?:ies)?",
    "cp": r"cp|parallel capacitance|c(?:apacitance)? ?par(?:allel)?",
    "eps_real": r"(?:relative )?permittivity|dielectric constant|(?:eps|ε) ?r?$",
    "eps_imag": r"dielectric loss",
    "conductivity": r"conductivity",
}
_PATTERNS += [(re.compile(rf"(?:{words})(?![a-z])"), role) for role, words in _WHOLE_WORDS.items()]
# A lone letter could name anything, so it counts only in the unit that goes with it. Some need none.
_LETTERS = {
    ("r", "impedance"): "resistance", ("x", "impedance"): "z_imag", ("z", "impedance"): "z_modulus",
    ("g", "admittance"): "y_real", ("b", "admittance"): "y_imag", ("y", "admittance"): "y_modulus",
    ("r", ""): "resistance", ("z", ""): "z_modulus", ("g", ""): "y_real", ("d", ""): "loss",
}  # fmt: skip
_MARKS = str.maketrans(dict.fromkeys("(){}[]<>", " ") | dict.fromkeys("′’‘`", "'") | dict.fromkeys('"”“', "''"))
_MINUS = re.compile(r"(?:-|neg(?:ative)?\b\.?|minus\b) ?")


def complex_role(name: str, quantity: str) -> tuple[str, int]:
    """The role that a plain `name` has with a unit of this `quantity`, or "", and −1 if it is negated."""
    name = " ".join(name.translate(_MARKS).split())
    minus = _MINUS.match(name)
    name = name[minus.end() :] if minus else name
    role = next((role for pattern, role in _PATTERNS if pattern.match(name)), "")
    return role or _LETTERS.get((name.partition(" ")[0], quantity), ""), -1 if minus else 1
