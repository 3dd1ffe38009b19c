"""From bytes to tables: rows of cells under headings, whatever program saved them."""
