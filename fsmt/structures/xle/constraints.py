"""Solving a reading's constraints into a graph of attribute-value matrices."""

from fsmt.errors import FsmtError
from fsmt.structures.xle.choices import Reading
from fsmt.structures.xle.prolog import Term, Value


class Matrix:
    """An atom, a semantic form, or attributes and set members. Equal ones are merged."""

    def __init__(self, atom: str | None = None, lexical_id: int | None = None) -> None:
        self.atom = atom
        self.lexical_id = lexical_id
        self.attributes: dict[str, Matrix] = {}
        self.members: list[Matrix] = []
        self.merged_into: Matrix | None = None

    def resolved(self) -> "Matrix":
        matrix = self
        while matrix.merged_into is not None:
            matrix = matrix.merged_into
        return matrix

    def atom_at(self, attribute: str) -> str:
        """The attribute's atom or predicate, or ""."""
        value = self.attributes.get(attribute)
        return "" if value is None else value.resolved().atom or ""


class Solution:
    """The matrix of each `var(N)`, and the lines whose values clash with earlier ones."""

    def __init__(self, constraints: list[Value], reading: Reading, line: int) -> None:
        self._variables: dict[str, Matrix] = {}
        self.clashes: list[int] = []
        for constraint in constraints:
            match constraint:
                case Term("cf", [context, Term() as fact], at):
                    if reading.holds(context, at):
                        self._apply(fact)
                case _:
                    at = constraint.line if isinstance(constraint, Term) else line
                    raise FsmtError("expected a constraint, cf(CONTEXT, FACT)", None, at)

    def variable(self, number: str) -> Matrix:
        if number not in self._variables:
            self._variables[number] = Matrix()
        return self._variables[number].resolved()

    def _apply(self, fact: Term) -> None:
        """Other facts, such as scope and subsumption, add nothing to the matrices."""
        if fact.name not in ("eq", "in_set"):
            return
        if len(fact.arguments) != 2:
            raise FsmtError(f"{fact.name}(...) needs two arguments", None, fact.line)
        left, right = (self._matrix(side, fact.line) for side in fact.arguments)
        if fact.name == "eq":
            self._unify(left, right, fact.line)
        else:
            right.members.append(left)

    def _matrix(self, value: Value, line: int) -> Matrix:
        match value:
            case str():
                return Matrix(value)
            case Term("var", [str(number)]):
                return self.variable(number)
            case Term("attr", [owner, str(attribute)]):
                attributes = self._matrix(owner, line).attributes
                return attributes.setdefault(attribute, Matrix()).resolved()
            case Term("semform", [str(predicate), number, _, _]):
                is_known = isinstance(number, str) and number.isdecimal() and len(number) < 10
                return Matrix(predicate, int(str(number)) if is_known else None)
            case Term(name) if name not in ("var", "attr", "semform"):
                return Matrix()  # Another projection, or a part of a semantic form.
        cause = "expected an atom, var(N), attr(VAR, NAME) or semform(NAME, ID, ARGS, NONARGS)"
        raise FsmtError(cause, None, line)

    def _unify(self, left: Matrix, right: Matrix, line: int) -> None:
        pending = [(left, right)]
        while pending:
            kept, merged = (matrix.resolved() for matrix in pending.pop())
            if kept is merged:
                continue
            merged.merged_into = kept
            if kept.atom is None:
                kept.atom, kept.lexical_id = merged.atom, merged.lexical_id
            elif merged.atom not in (None, kept.atom):
                self.clashes.append(line)
            kept.members += merged.members
            for attribute, value in merged.attributes.items():
                pending.append((kept.attributes.setdefault(attribute, value), value))
