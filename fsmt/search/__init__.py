"""Forests, lazy k-best search and n-best lists."""
