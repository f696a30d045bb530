"""What overrides the learned rules: glossaries, users' rules, names and unknown words."""
