"""Measured data. `reader` leads a file through `tables`, `instruments` and `capacitance`, in that order.

`fitting` compares the theory with the result, and `saved_work` saves both.
"""
