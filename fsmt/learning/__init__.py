"""The small networks that score choices in context."""
