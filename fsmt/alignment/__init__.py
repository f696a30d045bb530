"""Word and node alignment."""
