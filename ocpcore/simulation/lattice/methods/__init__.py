"""The ways of measuring the chemical potential μ(M), and of turning it into a capacitance."""
