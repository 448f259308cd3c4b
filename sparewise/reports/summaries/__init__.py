"""What the results say, in words, figures and tables: the same in a terminal and on a page."""
