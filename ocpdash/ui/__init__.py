"""What the pages are made of: state, controls, text, charts and runs."""
