"""The capacitance of a metal/ionic-conductor interface, after arXiv:1005.1693."""
