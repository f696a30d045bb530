"""One reading of a packed f-structure: the selected one, or else the first."""

from fsmt.errors import FsmtError
from fsmt.structures.xle.prolog import Term, Value, Variable


class Reading:
    """One choice among a packed structure's alternatives.

    Says which contexts hold. Errors carry a line; the caller adds the file.
    """

    def __init__(self, choices: list[Value], equivalences: list[Value], line: int) -> None:
        self._choices: dict[Variable, tuple[list[Value], Value]] = {}
        self._definitions: dict[Variable, Value] = {}
        self._wanted: set[Variable] = set()
        self._known: dict[Variable, bool | None] = {}
        selections: list[tuple[Value, int]] = []
        for fact in [*choices, *equivalences]:
            match fact:
                case Term("choice", [list(options), context]):
                    named = [option for option in options if isinstance(option, Variable)]
                    self._choices |= dict.fromkeys(named, (options, context))
                case Term("define", [Variable() as variable, context]):
                    self._definitions[variable] = context
                case Term("select", [context, "1"], at):
                    selections.append((context, at))
                case _:
                    at = fact.line if isinstance(fact, Term) else line
                    raise FsmtError("expected choice(...), define(...) or select(...)", None, at)
        for context, _ in selections:
            self._want(context)
        # In the order of the file, each choice rests on ones that are already settled.
        for variable in self._choices:
            self.holds(variable, line)
        for context, at in selections:
            if not self.holds(context, at):
                raise FsmtError("this selection is in no reading with the others", None, at)

    def holds(self, context: Value, line: int) -> bool:
        match context:
            case "1" | "0":
                return context == "1"
            case Variable():
                return self._variable_holds(context, line)
            case Term("or", parts):
                return any(self.holds(part, line) for part in parts)
            case Term("and", parts):
                return all(self.holds(part, line) for part in parts)
            case Term("not", [part]):
                return not self.holds(part, line)
        raise FsmtError("a context must be 1, a choice, or(...), and(...) or not(...)", None, line)

    def _variable_holds(self, variable: Variable, line: int) -> bool:
        if variable not in self._known:
            self._known[variable] = None
            if variable in self._definitions:
                self._known[variable] = self.holds(self._definitions[variable], line)
            elif variable in self._choices:
                options, context = self._choices[variable]
                wanted = (o for o in options if isinstance(o, Variable) and o in self._wanted)
                is_taken = next(wanted, options[0]) == variable
                self._known[variable] = self.holds(context, line) and is_taken
        known = self._known[variable]
        if known is None:
            cause = f"the choice {variable.name} is not declared, or depends on itself"
            raise FsmtError(cause, None, line)
        return known

    def _want(self, context: Value) -> None:
        """Selecting a choice also selects those that it cannot do without."""
        match context:
            case Variable() if context not in self._wanted:
                self._wanted.add(context)
                if context in self._definitions:
                    self._want(self._definitions[context])
                elif context in self._choices:
                    self._want(self._choices[context][1])
            case Term("and", parts):
                for part in parts:
                    self._want(part)
