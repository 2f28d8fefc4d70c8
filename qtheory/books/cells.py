"""Something that a notebook defines in its cells, as a module that can run by itself."""

import ast
import symtable
import sys
from collections.abc import Iterator, Sequence

_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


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
    *earlier, last = [_statements(cell) for cell in cells] or [[]]
    calls = [
        (place, node)
        for place, statement in enumerate(last)
        for node in ast.walk(statement)
        if isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] == function
    ]
    if len(calls) != 1 or not calls[0][1].args:
        return None
    [(place, call)] = calls
    before = [each for cell in (*earlier, last[:place]) for each in cell]
    needed = _needed(before, _read_by(call.args[0]))
    return "\n".join([*map(ast.unparse, needed), f"{name} = {ast.unparse(call.args[0])}"])


def _statements(cell: str) -> list[ast.stmt]:
    try:
        body = ast.parse(cell).body
    except SyntaxError:
        return []
    return [part for statement in body for part in _one_import_each(statement)]


def _one_import_each(statement: ast.stmt) -> list[ast.stmt]:
    if isinstance(statement, ast.Import):
        return [ast.Import([alias]) for alias in statement.names]
    if isinstance(statement, ast.ImportFrom):
        return [ast.ImportFrom(statement.module, [a], statement.level) for a in statement.names]
    return [statement]


def _needed(statements: Sequence[ast.stmt], names: set[str]) -> list[ast.stmt]:
    """The statements that the last values of these names rest on, in order."""
    imported = {
        n for s in statements if isinstance(s, ast.Import | ast.ImportFrom) for n in _set_by(s)
    }
    chosen: set[int] = set()
    pending = [(name, len(statements)) for name in names]
    while pending:
        name, before = pending.pop()
        for place in reversed(range(before)):
            statement = statements[place]
            sets = name in _set_by(statement)
            if place not in chosen and (
                sets
                or "*" in _set_by(statement)
                or (name not in imported and _alters(statement, name))
            ):
                chosen.add(place)
                # A function looks its names up when it is called, which may be much later.
                until = len(statements) if isinstance(statement, _SCOPES) else place
                pending += [(each, until) for each in _read_by(statement)]
            if sets and not isinstance(statement, ast.If | ast.Try | ast.For | ast.While):
                break
    return [statements[place] for place in sorted(chosen)]


def _read_by(node: ast.AST) -> set[str]:
    """The global names that a statement or expression reads."""

    def reads(table: symtable.SymbolTable) -> Iterator[str]:
        for symbol in table.get_symbols():
            if symbol.is_referenced() and symbol.is_global():
                yield symbol.get_name()
        for child in table.get_children():
            yield from reads(child)

    updated = set(_set_by(node)) if isinstance(node, ast.AugAssign) else set()
    return updated | set(reads(symtable.symtable(ast.unparse(node), "<cell>", "exec")))


def _set_by(node: ast.AST) -> Iterator[str]:
    if isinstance(node, _SCOPES):
        yield node.name
    elif isinstance(node, ast.alias):
        yield node.asname or node.name.split(".")[0]
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif not isinstance(node, ast.comprehension | ast.Lambda):
        for child in ast.iter_child_nodes(node):
            yield from _set_by(child)


def _alters(statement: ast.stmt, name: str) -> bool:
    """Whether it is like ``name.append(x)`` or ``name[key] = x``, or a block that holds one."""
    for node in [] if isinstance(statement, _SCOPES) else ast.walk(statement):
        target: ast.expr | None = None
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            target = node.value.func
        elif isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.ctx, ast.Store):
            target = node
        if isinstance(target, ast.Subscript | ast.Attribute) and ast.unparse(target.value) == name:
            return True
    return False
