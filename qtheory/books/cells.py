"""Which of a notebook's statements a name rests on, so that part of it can run by itself."""

import ast
import builtins
import re
import symtable
import sys
from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import lru_cache

_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_BRANCHES = (ast.If, ast.Try, ast.For, ast.While, ast.Match)
#: Methods that change their object and give nothing, unlike ``np.append`` and ``np.sort``.
_MUTATORS = {"add", "append", "clear", "extend", "insert", "remove", "seed", "sort", "update"}
#: Methods that change their object, and give something too.
_TAKERS = {"pop", "popitem", "popleft", "setdefault"}
#: These change their first argument.
_IN_PLACE = {"heapify", "heappop", "heappush", "insort", "next", "setattr", "shuffle"}
#: What sets a name to a stream, which moves on whenever it is used.
_STREAM = re.compile(r"import random\b|\w+ = ([\w.]+\.)?(Random|default_rng|iter|count|cycle)\(")
#: Stands among the names that a function changes, if it changes what it is given.
_ARGUMENTS = "(arguments)"


@dataclass(frozen=True, eq=False)
class Statement:
    """A statement of a cell, and what its text says that it does to global names."""

    node: ast.stmt
    text: str
    #: The names whose earlier values it may use.
    reads: frozenset[str]
    sets: frozenset[str]
    #: The names whose objects it changes, as ``rows.append(x)`` and ``rows[0] = x`` do.
    alters: frozenset[str]
    #: The names in a call that is made for its effect, such as ``ax`` in ``ax.plot(x)``.
    calls_on: frozenset[str]
    #: The names that its functions read, and those that they change, when they are called.
    reads_later: frozenset[str]
    alters_later: frozenset[str]


def module_for_shown(function: str, name: str) -> str | None:
    """A module that sets ``name`` to what the running cell passes to ``function``, or None."""
    ipython = sys.modules.get("IPython")
    shell = ipython and ipython.get_ipython()
    return module_for(shell.user_ns.get("In", []), function, name) if shell else None


def module_for(cells: Sequence[str], function: str, name: str) -> str | None:
    """The same for given cells, of which the last must call ``function`` just once.

    >>> print(module_for(["import os, math", "x = 2; y = 3", "show(math.exp(x))"], "show", "A"))
    import math
    x = 2
    A = math.exp(x)
    """
    *earlier, last = [statements_in(cell) for cell in cells] or [()]
    calls = [
        (place, node)
        for place, statement in enumerate(last)
        for node in ast.walk(statement.node)
        if isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] == function
    ]
    if len(calls) != 1 or not calls[0][1].args:
        return None
    [(place, call)] = calls
    before = [each for cell in (*earlier, last[:place]) for each in cell]
    texts = [before[each].text for each in needed(before, _read_by(call.args[0]))]
    return "\n".join([*texts, f"{name} = {ast.unparse(call.args[0])}"])


@lru_cache(maxsize=512)
def statements_in(cell: str) -> tuple[Statement, ...]:
    """A cell's statements, with one name to an import. It has none if it is not plain Python."""
    try:
        body = [part for statement in ast.parse(cell).body for part in _one_import_each(statement)]
        return tuple(_described(node, is_last=node is body[-1]) for node in body)
    except (SyntaxError, ValueError):
        return ()


def read_by_all(statements: Iterable[Statement]) -> set[str]:
    """The names that these statements, run in order, need from before them."""
    reads, known = set[str](), set[str]()
    for each in statements:
        reads |= each.reads - known
        if not isinstance(each.node, _BRANCHES):
            known |= each.sets
    return reads


def needed(statements: Sequence[Statement], names: Iterable[str]) -> list[int]:
    """The places of the statements that the last values of these names rest on, in order."""
    changes = list(changed_by(statements))
    chosen: set[int] = set()
    pending = {(name, len(statements)) for name in names}
    seen = set(pending)
    while pending:
        name, before = pending.pop()
        for place in reversed(range(before)):
            statement = statements[place]
            if name in changes[place] or "*" in statement.sets:
                chosen.add(place)
                wanted = {(each, place) for each in statement.reads}
                # A function looks its names up when it is called, which may be much later.
                for each in statement.reads_later:
                    wanted |= {(each, before), (each, len(statements))}
                pending |= wanted - seen
                seen |= wanted
            if name in statement.sets and not isinstance(statement.node, _BRANCHES):
                break
    return sorted(chosen)


def changed_by(statements: Sequence[Statement]) -> Iterator[set[str]]:
    """The names that each statement may set or change, by itself or through a function."""
    imported, streams = set[str](), set[str]()
    effects: dict[str, set[str]] = {}
    shared: list[set[str]] = []  # Names for one object, or for an object and a part of it.
    for each in statements:
        indirect = {name for function in each.reads for name in effects.get(function, ())}
        indirect |= each.reads & streams
        streams = streams | each.sets if _STREAM.match(each.text) else streams - each.sets
        if isinstance(each.node, ast.Import | ast.ImportFrom):
            imported |= each.sets
        elif isinstance(each.node, _SCOPES):
            effects[each.node.name], indirect = indirect | each.alters_later, set()
        if any(_ARGUMENTS in effects.get(name, ()) for name in each.calls_on):
            indirect |= each.reads - imported - effects.keys()
        indirect |= {name for names in shared if names & (each.alters | indirect) for name in names}
        shared = [names - each.sets for names in shared]
        if (other := _renamed_by(each.node)) and other not in imported:
            shared.append({other, *each.sets}.union(*(names for names in shared if other in names)))
        yield indirect | each.sets | each.alters | (each.calls_on - imported - effects.keys())


def _renamed_by(node: ast.stmt) -> str:
    """``rows``, given ``table = rows`` or ``first = rows[0]``."""
    if isinstance(node, ast.Assign) and isinstance(node.value, ast.Name | ast.Subscript):
        return _root(node.value)
    return ""


def _one_import_each(statement: ast.stmt) -> list[ast.stmt]:
    parts: list[ast.stmt] = [statement]
    if isinstance(statement, ast.Import):
        parts = [ast.Import([alias]) for alias in statement.names]
    if isinstance(statement, ast.ImportFrom):
        parts = [ast.ImportFrom(statement.module, [a], statement.level) for a in statement.names]
    return [ast.copy_location(part, statement) for part in parts]


def _described(node: ast.stmt, *, is_last: bool) -> Statement:
    inside = list(ast.walk(node))
    functions = [each for each in inside if isinstance(each, (*_SCOPES, ast.Lambda))]
    everything_read, is_definition = _read_by(node), isinstance(node, _SCOPES)
    changed = set(map(_altered_by, inside))
    altered = everything_read & changed
    declared = {name for each in inside if isinstance(each, ast.Global) for name in each.names}
    if any(isinstance(each, ast.arg) and each.arg in changed for each in inside):
        declared.add(_ARGUMENTS)
    calls = [each.value for each in inside if isinstance(each, ast.Expr)]
    called = {_root(each.func) for each in calls if isinstance(each, ast.Call)}
    # The last line of a cell, such as chain.cut(n), is there to be shown.
    is_shown = is_last and isinstance(node, ast.Expr) and _is_method_call(node.value)
    return Statement(
        node=node,
        text=ast.unparse(node),
        reads=frozenset(_read_by_block([node])),
        sets=frozenset(_set_by(node)),
        alters=frozenset(() if is_definition else altered),
        calls_on=frozenset(() if is_definition or is_shown else called - {"", *dir(builtins)}),
        reads_later=frozenset(everything_read & {n for each in functions for n in _read_by(each)}),
        alters_later=frozenset(altered | declared if is_definition else ()),
    )


def _read_by_block(block: Sequence[ast.stmt], known: Iterable[str] = ()) -> set[str]:
    """The global names that a block may read before it has set them itself."""
    reads, known = set[str](), set(known)
    for node in block:
        if isinstance(node, ast.For):
            reads |= _read_by(node.iter) - known
            reads |= _read_by_block(node.body, [*known, *_set_by(node.target)])
            reads |= _read_by_block(node.orelse, known)
        elif isinstance(node, ast.If | ast.While):
            reads |= _read_by(node.test) - known
            reads |= _read_by_block(node.body, known) | _read_by_block(node.orelse, known)
        else:
            reads |= _read_by(node) - known
        if not isinstance(node, _BRANCHES):
            known.update(_set_by(node))
    return reads


def _read_by(node: ast.AST) -> set[str]:
    """The global names that a statement or expression reads."""

    def reads(table: symtable.SymbolTable) -> Iterator[str]:
        for symbol in table.get_symbols():
            if symbol.is_referenced() and symbol.is_global():
                yield symbol.get_name()
        for child in table.get_children():
            yield from reads(child)

    updated = set(_set_by(node)) if isinstance(node, ast.AugAssign | ast.Delete) else set()
    text = ast.unparse(_Unfolded().visit(deepcopy(node)))
    return updated | set(reads(symtable.symtable(text, "<cell>", "exec")))


class _Unfolded(ast.NodeTransformer):
    """From Python 3.12, a symbol table mixes a comprehension's variables with those around it."""

    def visit_ListComp(self, node: ast.ListComp | ast.SetComp) -> ast.AST:
        return self.generic_visit(ast.GeneratorExp(node.elt, node.generators))

    def visit_SetComp(self, node: ast.SetComp) -> ast.AST:
        return self.visit_ListComp(node)

    def visit_DictComp(self, node: ast.DictComp) -> ast.AST:
        pair = ast.Tuple([node.key, node.value], ast.Load())
        return self.generic_visit(ast.GeneratorExp(pair, node.generators))


def _set_by(node: ast.AST) -> Iterator[str]:
    if isinstance(node, _SCOPES):
        yield node.name
    elif isinstance(node, ast.alias):
        yield node.asname or node.name.split(".")[0]
    elif isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
        yield node.id
    elif not isinstance(node, ast.comprehension | ast.Lambda):
        for child in ast.iter_child_nodes(node):
            yield from _set_by(child)


def _altered_by(node: ast.AST) -> str:
    if isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
        return _root(node)
    call = node.value if isinstance(node, ast.Expr) else node
    if isinstance(call, ast.Call):
        called = ast.unparse(call.func).split(".")[-1]
        if called in _IN_PLACE and call.args:
            return _root(call.args[0])
        if called in (_TAKERS if call is node else _MUTATORS) and _is_method_call(call):
            return _root(call.func)
    return ""


def _is_method_call(node: ast.expr) -> bool:
    return isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)


def _root(node: ast.expr) -> str:
    """``rows``, given ``rows[0].cells``."""
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""
