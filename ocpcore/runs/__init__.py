"""What a run is. Below it: where runs are kept, and who gets the workers."""
