"""Parallel text as users keep it: two files, spreadsheets and translation memories."""
