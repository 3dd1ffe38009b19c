"""The lessons' terms, in a second-year student's words. A step shows those that it is the first to use."""

TERMS = {
    "Capacitance": "the charge stored for each extra volt, here on 1 cm² of metal.",
    "Helmholtz limit": "the capacitance of two electrodes that each have such a sheet.",
    "Mean field": "a theory in which an ion feels only the average of all the others.",
    "Na³": "the density of ions: how many there are in a cube one ion wide.",
    "Bound ion": "one that touches the metal, and stays there even at zero voltage.",
    "Image": "an opposite charge that seems to lie in the metal, as in a mirror. It stands for the electrons "
    "that gather on the surface.",
    "ε": "the dielectric constant: how many times the medium weakens electric forces.",
    "kT": "the energy of a typical kick from heat, 0.05 eV at 600 K.",
    "Dipole": "two opposite charges close together, such as an ion and its image.",
    "Full theory": "the paper's own, which keeps the bound ions apart and lets them feel their images.",
    "Depletion layer": "the zone near a metal that the mobile ions have left. Only fixed negative charge remains.",
    "Anode": "the positive electrode, which pushes the ions away.",
    "Cathode": "the negative electrode, which draws them in.",
    "Collapse": "the voltage at which the capacitance has fallen to half its value at zero voltage.",
    "γ": "how firmly an ion sticks to the metal. It is 1 if the image alone holds it.",
    "S₂/S₁": "the area of metal 2 over that of metal 1. At ∞, metal 1 alone counts.",
    "Entropy": "a measure of how many ways the ions can be arranged. Heat favours many.",
    "T₁": "the temperature at which heat overcomes the push between the dipoles.",
    "T₂": "the temperature at which heat overcomes the pull of the image.",
    "Monte Carlo": "a simulation that tries random moves, and keeps one that costs energy E with the chance "
    "exp(−E/kT).",
    "Error bar": "how far a point would typically shift if the run were repeated.",
    "Calibrated": "a curve that is fitted to many of this program's simulations. It is no part of the paper.",
    "d*": "the gap of a plain plate capacitor with the same capacitance.",
}
