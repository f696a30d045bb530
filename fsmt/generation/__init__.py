"""From f-structure to strings."""
