"""What every page uses: its settings, controls, text and charts."""
