"""Translating lines of text with a loaded model."""
