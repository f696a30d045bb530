"""Learning from a user: a model adapted to their pairs, and terms or rules from one correction."""
