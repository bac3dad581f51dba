"""Short pieces of valid Python, for errors to be replayed on."""

import ast
import doctest
import json
import random
import sysconfig
import textwrap
import warnings
from collections.abc import Iterator
from pathlib import Path

LONGEST_PIECE = 420
SHORTEST_PIECE = 12
# A large package would drown the others out.
MOST_PER_SOURCE = {"examples": 14_000, "code": 4_000, "standard": 16_000}


def write_corpus(packages: Path, output: Path, seed: int) -> None:
    """Takes docstring examples and runs of statements from each package, and from the standard library."""
    chance = random.Random(seed)
    standard = Path(sysconfig.get_paths()["stdlib"])
    folders = [standard, *sorted(path for path in packages.iterdir() if (path / "__init__.py").exists())]
    pieces: list[str] = []
    for folder in folders:
        examples: set[str] = set()
        code: set[str] = set()
        for source, tree in modules_in(folder, chance):
            examples.update(filter(is_usable, example_runs(tree, chance)))
            code.update(filter(is_usable, statement_runs(source, tree, chance)))
        for found, kind in ((examples, "examples"), (code, "standard" if folder == standard else "code")):
            pieces += chance.sample(sorted(found), min(len(found), MOST_PER_SOURCE[kind]))
    chance.shuffle(pieces)
    output.write_text("".join(json.dumps(piece) + "\n" for piece in pieces), encoding="utf8")


def modules_in(folder: Path, chance: random.Random) -> Iterator[tuple[str, ast.Module]]:
    for file in sorted(folder.rglob("*.py")):
        parts = file.relative_to(folder).parts
        is_test = "tests" in parts or "test" in parts
        if "site-packages" in parts or (is_test and chance.random() > 0.15):
            continue
        try:
            source = file.read_text(encoding="utf8")
            with warnings.catch_warnings(action="ignore"):
                yield source, ast.parse(source)
        except (SyntaxError, ValueError, RecursionError):
            continue


def is_usable(piece: str) -> bool:
    """Checks only the length. The engine checks later that the piece parses."""
    return SHORTEST_PIECE <= len(piece) <= LONGEST_PIECE


def example_runs(tree: ast.Module, chance: random.Random) -> Iterator[str]:
    for block in blocks_in(tree):
        first = block[0]
        text = first.value.value if isinstance(first, ast.Expr) and isinstance(first.value, ast.Constant) else None
        if not isinstance(text, str) or ">>>" not in text:
            continue
        try:
            examples = [example.source for example in doctest.DocTestParser().get_examples(text)]
        except ValueError:
            continue
        for start in range(len(examples)):
            yield "".join(examples[start : start + chance.choice((1, 2, 3, 4, 6))])


def statement_runs(source: str, tree: ast.Module, chance: random.Random) -> Iterator[str]:
    lines = source.split("\n")
    for block in blocks_in(tree):
        start = chance.randrange(len(block))
        run = block[start : start + chance.choice((1, 2, 3, 4, 6))]
        piece = textwrap.dedent("\n".join(lines[run[0].lineno - 1 : run[-1].end_lineno])) + "\n"
        # Favour long pieces and those that print, as the code in people's questions does.
        if "print(" in piece or chance.random() < len(piece) / 400:
            yield piece


def blocks_in(node: ast.AST) -> Iterator[list[ast.stmt]]:
    for field in ("body", "orelse"):
        block = getattr(node, field, None)
        if isinstance(block, list) and block:
            yield block
            for statement in block:
                yield from blocks_in(statement)
