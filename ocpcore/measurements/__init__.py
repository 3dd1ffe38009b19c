"""Measured data. `reader` leads a file through `tables`, `instruments` and `capacitance`, in that order.

`fitting` compares the theory with the result, and `keeping` saves both.
"""
