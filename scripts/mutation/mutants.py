"""Small deliberate faults in a module, and the same faults in the notebook that it comes from."""

import ast
import copy
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

CELL_MARK = re.compile(r"# %% \S+\.ipynb #(\S+)")
OPERATORS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult, ast.FloorDiv: ast.Mult}
OPERATORS |= {ast.Pow: ast.Mult, ast.And: ast.Or, ast.Or: ast.And}
# Each comparison is reversed. Between floats, `<` for `<=` would be no fault.
COMPARISONS = {ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Gt: ast.LtE, ast.GtE: ast.Lt}
COMPARISONS |= {ast.Eq: ast.NotEq, ast.NotEq: ast.Eq}
TWINS = {"min": "max", "minimum": "maximum", "argmin": "argmax", "any": "all"}
TWINS |= {twin: name for name, twin in TWINS.items()}
GUARD = 1e-6  # a smaller constant is a floor or a tolerance, and doubling it would be no fault
WORDS_AND_TYPES = ("annotation", "returns", "decorator_list", "exc", "msg")


@dataclass(frozen=True)
class Mutant:
    module: str  # such as "model/loss"
    kind: str
    line: int  # in the module
    column: int  # in bytes
    old: str
    new: str

    def __str__(self) -> str:
        old = " ".join(self.old.split())
        return f"ukla_nb/{self.module}.py:{self.line}: {self.kind}: {old}  ->  {self.new}"


def computations(node: ast.AST) -> Iterator[ast.AST]:
    "Every node below `node`, but for annotations, decorators and messages."
    for field, value in ast.iter_fields(node):
        if field in WORDS_AND_TYPES:
            continue
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and not isinstance(child, ast.JoinedStr):
                yield child
                yield from computations(child)


def altered(node: ast.AST, **fields: object) -> ast.AST:
    twin = copy.copy(node)
    vars(twin).update(fields)
    return twin


def faults(node: ast.AST) -> Iterator[tuple[str, ast.AST]]:
    "The kinds of fault that `node` can have, each with the node that has it."
    if isinstance(node, ast.BinOp | ast.AugAssign | ast.BoolOp) and type(node.op) in OPERATORS:
        yield "operator", altered(node, op=OPERATORS[type(node.op)]())
    match node:
        case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Div()):
            yield "dropped term", node.left
        case ast.BinOp(op=ast.Mult()):
            yield "dropped term", node.right
        case ast.AugAssign():
            yield "dropped term", ast.Pass()
        case ast.UnaryOp(op=ast.USub() | ast.Not() | ast.Invert()):
            yield "operator", node.operand
        case ast.Call(func=ast.Name(id=name)) if name in TWINS:
            yield "operator", altered(node, func=ast.Name(TWINS[name]))
        case ast.Call(func=ast.Attribute(attr=name)) if name in TWINS:
            yield "operator", altered(node, func=altered(node.func, attr=TWINS[name]))
        case ast.Compare():
            for place, sign in enumerate(node.ops):
                if type(sign) in COMPARISONS:
                    signs = [*node.ops[:place], COMPARISONS[type(sign)](), *node.ops[place + 1 :]]
                    yield "comparison", altered(node, ops=signs)
        case ast.Constant(value=value) if type(value) is int or (type(value) is float and value == 0):
            yield "constant", ast.Constant(value + 1)
        case ast.Constant(value=float(value)) if value >= GUARD:
            yield "constant", ast.Constant(2 * value)


def mutants_of(root: Path, module: str) -> list[Mutant]:
    source = (root / f"ukla_nb/{module}.py").read_text(encoding="utf-8")
    return [
        Mutant(module, kind, node.lineno, node.col_offset, ast.get_source_segment(source, node), text(faulty))
        for node in computations(ast.parse(source))
        for kind, faulty in faults(node)
    ]


def text(node: ast.AST) -> str:
    "Brackets keep the new expression together wherever it lands."
    is_whole = isinstance(node, ast.stmt | ast.Constant | ast.Name | ast.Call)
    return ast.unparse(node) if is_whole else f"({ast.unparse(node)})"


def splice(lines: list[str], row: int, mutant: Mutant) -> str:
    "The text of `lines`, with the fault at index `row`."
    rest, old = "".join(lines[row:]).encode(), mutant.old.encode()
    if not rest.startswith(old, mutant.column):
        raise SystemExit(f"ukla_nb/{mutant.module}.py differs from its notebook. Run `make export`.")
    rest = rest[: mutant.column] + mutant.new.encode() + rest[mutant.column + len(old) :]
    return "".join(lines[:row]) + rest.decode()


def mutated_files(root: Path, mutant: Mutant) -> dict[Path, str]:
    "The module and the notebook with the fault. It tests its own cells, and others import the module."
    module, notebook = root / f"ukla_nb/{mutant.module}.py", root / f"nbs/{mutant.module}.ipynb"
    lines = module.read_text(encoding="utf-8").splitlines(keepends=True)
    mark = max(row for row in range(mutant.line) if CELL_MARK.match(lines[row]))
    content = json.loads(notebook.read_text(encoding="utf-8"))
    (cell,) = (cell for cell in content["cells"] if cell["id"] == CELL_MARK.match(lines[mark])[1])
    cell_lines = "".join(cell["source"]).splitlines(keepends=True)
    # The module holds the cell line for line, from the first one that is not a directive.
    start = next(row for row, line in enumerate(cell_lines) if line.strip() and not re.match(r"# ?\|", line))
    first = next(row for row in range(mark + 1, len(lines)) if lines[row].strip())
    cell["source"] = splice(cell_lines, start + mutant.line - 1 - first, mutant)
    return {module: splice(lines, mutant.line - 1, mutant), notebook: json.dumps(content)}
