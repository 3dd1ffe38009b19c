"""What every chart is made of: the figure, its axes and units, and its colours."""
