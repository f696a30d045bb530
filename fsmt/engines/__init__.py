"""The translation engines, each of which turns a parsed sentence into ranked strings."""
