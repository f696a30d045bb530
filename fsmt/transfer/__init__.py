"""Transfer rules: extraction, storage and decoding."""
