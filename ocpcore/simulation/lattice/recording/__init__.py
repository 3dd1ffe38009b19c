"""What a run keeps of the ions themselves, for its pictures."""
