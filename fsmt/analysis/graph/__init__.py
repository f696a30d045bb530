"""A first-order graph-based dependency parser (McDonald et al. 2005)."""
