"""Treelet translation (Quirk and Corston-Oliver 2006), which parses the source side only."""
