"""From the quantities in a table to capacitance."""
