"""The decoder's features, and their weights as attributes."""


class Weights:
    """The treelet decoder's feature weights; a missing one is 0. docs/treelet.md describes them."""

    def __init__(self, weights: dict[str, float]) -> None:
        self.p_target = weights.get("p_target", 0.0)
        self.p_source = weights.get("p_source", 0.0)
        self.lex_target = weights.get("lex_target", 0.0)
        self.lex_source = weights.get("lex_source", 0.0)
        self.order = weights.get("order", 0.0)
        self.lm = weights.get("lm", 0.0)
        self.tree_lm = weights.get("tree_lm", 0.0)
        self.words = weights.get("words", 0.0)
        self.treelets = weights.get("treelets", 0.0)
        self.copies = weights.get("copies", 0.0)
        self.context = weights.get("context", 0.0)
        self.history = weights.get("history", 0.0)
        self.suffixes = weights.get("suffixes", 0.0)
        self.insertions = weights.get("insertions", 0.0)
        self.deletions = weights.get("deletions", 0.0)
        self.rarity = weights.get("rarity", 0.0)
        self.swaps = weights.get("swaps", 0.0)
