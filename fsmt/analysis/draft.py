"""The mutable tree that analysis reshapes from a UD tree into an f-structure."""

from fsmt.structures.tree import Token


class Draft:
    """A word on its way to becoming a node."""

    def __init__(self, token: Token, position: int, pred: str, features: dict[str, str]) -> None:
        self.token = token
        self.position = position
        self.pred = pred
        self.cat = token.upos
        self.features = features
        self.relation = token.deprel.split(":")[0]
        self.function = ""
        self.mother: Draft | None = None
        self.children: list[Draft] = []
        # The function words that became features of this word, in order of scope.
        self.absorbed: list[Draft] = []
        self.particle: Draft | None = None  # the separable prefix that joined the predicate

    def related(self, *relations: str) -> list["Draft"]:
        """The children with one of these UD relations, from left to right."""
        found = [child for child in self.children if child.relation in relations]
        return sorted(found, key=lambda child: child.position)

    def detach(self) -> None:
        if self.mother is not None:
            self.mother.children.remove(self)
            self.mother = None

    def adopt(self, child: "Draft") -> None:
        child.detach()
        child.mother = self
        self.children.append(child)

    def swallow(self, other: "Draft") -> None:
        """Remove `other` from the tree, and take over its children."""
        other.detach()
        for child in list(other.children):
            self.adopt(child)

    def replace_as_head(self, head: "Draft", function: str, taken: list["Draft"]) -> None:
        """Take the place of `head` and its children `taken`. It becomes a child, `function`."""
        assert head.mother is not None
        head.mother.adopt(self)
        self.function, self.relation = head.function, head.relation
        self.adopt(head)
        head.function, head.relation = function, ""
        for child in taken:
            if child is not self:
                self.adopt(child)

    def descendants(self) -> list["Draft"]:
        """This word and all below it, mothers first."""
        found = [self]
        for draft in found:
            found.extend(draft.children)
        return found
