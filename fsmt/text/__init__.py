"""Plain text: normalising, protected spans, markup and detokenising."""
