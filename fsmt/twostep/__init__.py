"""Two-step translation (Mareček et al. 2011): into enriched lemmas, and then into forms."""
