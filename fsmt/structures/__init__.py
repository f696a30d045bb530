"""Dependency trees, f-structures and their file formats."""
