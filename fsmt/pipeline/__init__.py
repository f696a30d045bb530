"""Model folders, translation and training."""
