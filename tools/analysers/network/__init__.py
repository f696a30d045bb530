"""Training a tagging and parsing network, whatever its language."""
