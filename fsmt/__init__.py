"""Deep-syntax transfer translation."""
