"""Inflection: paradigms learned from lexicons and treebanks, and guessed for other lemmas."""
