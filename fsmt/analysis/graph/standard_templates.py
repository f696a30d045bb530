"""The templates of every parser. `columns.py` defines the columns."""

# McDonald et al. (2005), with the lemmas of Quirk and Corston-Oliver (2006) and the coarse tags of
# Rosa et al. (2012).
_WORDS = (
    "head.form head.fine",
    "head.lemma head.upos",
    "head.fine",
    "dep.form dep.fine",
    "dep.lemma dep.upos",
    "dep.fine",
    "head.form head.upos dep.form dep.upos",
    "head.lemma dep.lemma",
    "head.fine dep.form dep.fine",
    "head.form head.fine dep.fine",
    "head.upos dep.lemma",
    "head.lemma dep.upos",
    "head.fine dep.form",
    "head.form dep.tag",
    "head.fine dep.fine",
    "head.tag dep.tag",
    "head.upos dep.upos",
)
_NEIGHBOURS = (
    *(
        f"head.{column} dep.{column} head{at_head}.{column} dep{at_dependent}.{column}"
        for column in ("upos", "fine")
        for at_head in ("-1", "+1")
        for at_dependent in ("-1", "+1")
    ),
    *(
        f"head.{column} dep.{column} {neighbour}.{column}"
        for column in ("tag", "fine")
        for neighbour in ("head-1", "head+1", "dep-1", "dep+1")
    ),
)
_BETWEEN = ("head.tag dep.tag between.upos",)

# In UD a function word hangs below the word that it marks, where a first-order model cannot see
# it. These templates read it from the surface.
_MARKERS = (
    "head.upos dep.upos dep.marker",
    "head.fine dep.fine dep.marker",
    "head.upos head.marker dep.upos",
    "head.upos head.marker dep.upos dep.marker",
    "head.lemma dep.upos dep.marker",
    "head.upos dep.lemma dep.marker",
    "head.fine dep.fine head.opening",
    "head.fine dep.fine dep.opening",
    "head.upos dep.upos head.opening dep.opening",
    "head.upos dep.form head.opening",
    "head.upos dep.upos head.ahead dep.ahead",
    "head.upos dep.fine head.marker head.ahead",
)
_SURFACE = (
    *(f"head.upos dep.upos {word}.form" for word in ("head-1", "head+1", "dep-1", "dep+1")),
    "head.upos dep.upos head+1.upos head+2.upos",
    "head.upos dep.upos head-1.upos head-2.upos",
    "head.upos dep.upos dep+1.upos dep+2.upos",
    "head.upos dep.upos dep-1.upos dep-2.upos",
    "head.upos dep.upos head.shape dep.shape",
    "head.suffix dep.upos",
    "head.upos dep.suffix",
    "head.tag dep.tag head.agreement dep.agreement",
    "head.upos dep.upos between.divider",
)
EDGE_TEMPLATES = (*_WORDS, *_NEIGHBOURS, *_BETWEEN, *_MARKERS, *_SURFACE)

_TREE = (
    "head.upos dep.upos dep.is_first dep.is_last",
    "head.upos dep.fine dep.child_count",
    "head.upos dep.upos dep.function_words",
    "head.lemma dep.upos dep.function_words",
    "dep.lemma dep.function_words",
    "head.fine dep.upos head.function_words",
    "head.fine dep.lemma head.function_words",
    "head.upos dep.fine dep.left_children",
    "head.upos dep.upos dep.right_children",
    "head.fine dep.upos head.left_children",
    "head.upos dep.upos head.right_children",
    "head.upos dep.tag dep.left_sibling",
    "head.upos dep.tag dep.right_sibling",
    "head.lemma dep.upos dep.right_sibling",
    "head.upos dep.upos head.parent",
)
LABEL_TEMPLATES = (
    *_WORDS,
    *_TREE,
    "head.upos dep.upos dep-1.fine",
    "head.upos dep.upos dep+1.fine",
    "head.upos dep.upos head-1.fine",
    "head.upos dep.upos head+1.fine",
    "head.upos dep.upos dep.marker",
    "head.upos dep.suffix",
    "head.upos dep.upos head.shape dep.shape",
    "head.tag dep.tag head.agreement dep.agreement",
)
