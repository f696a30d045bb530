"""From text to tree to f-structure."""
