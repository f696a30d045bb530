"""The facts that a translation must keep: tense, mood, modals, negation, limits, address."""
