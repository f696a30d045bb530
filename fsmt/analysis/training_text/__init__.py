"""Changes to the trees of target text that the generator is to learn from."""
