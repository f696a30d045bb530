"""N-gram language models: estimating, mixing, pruning, storing and querying them."""
