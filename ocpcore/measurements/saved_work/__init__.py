"""What a researcher keeps: files, answers, settings and fits, in one file."""
