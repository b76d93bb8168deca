"""Imports point one way, no text is run as code, and the public interface is what the docs say."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import klausurwerk
from support import ROOT

LAYERS = """errors budget course memo resources tuning workers algebra stepgraph typeset mechanics files
    problem_files drawing document render working methods families sources paper grading scanning desk
    simulation exam export stress composer web api cli"""
PACKAGE = ROOT / "generator" / "klausurwerk"
TREES = {path.relative_to(PACKAGE): ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}


def imported(path):
    for node in ast.walk(TREES[path]):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("klausurwerk"):
            yield (*node.module.split("."), node.names[0].name)[1]


def test_imports_point_one_way():
    order = LAYERS.split()
    for path in (path for path in TREES if not path.parts[0].startswith("__")):
        layer = path.parts[0].removesuffix(".py")
        assert set(imported(path)) <= set(order[: order.index(layer) + 1]), path


def test_grading_knows_no_template_and_no_method():
    used = {layer for path in TREES if path.parts[0] == "grading" for layer in imported(path)}
    assert "algebra" in used and not used & {"sources", "paper", "families", "methods", "working", "mechanics"}


def test_no_two_modules_import_each_other():
    def modules(path):
        for node in ast.walk(TREES[path]):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("klausurwerk."):
                stem = "/".join(node.module.split(".")[1:])
                names = (Path(f"{stem}.py"), *(Path(f"{stem}/{each.name}.py") for each in node.names))
                yield from (name for name in names if name in TREES)

    TopologicalSorter({path: set(modules(path)) for path in TREES}).prepare()  # raises CycleError


def test_a_class_name_means_one_thing():
    names = Counter(node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []


def test_nothing_evaluates_text():
    names = {
        getattr(node, "id", None) or getattr(node, "attr", None) for tree in TREES.values() for node in ast.walk(tree)
    }
    assert not names & {"eval", "exec", "sympify", "parse_expr", "lambdify"}


def test_the_public_interface():
    assert klausurwerk.__all__ == ["Checked", "InputError", "KlausurwerkError", "build", "check", "grade", "solve"]
