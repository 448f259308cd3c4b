"""Drafting [[source]] blocks for files that have none, from their headers and their contents."""
