"""Transfer rules: extracting, counting, storing and matching them."""
