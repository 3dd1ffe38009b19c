"""The paper itself: its simulations, their stored results, and its numbers beside ours."""
