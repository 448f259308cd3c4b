"""From a plan back to its rates, files and rows."""
