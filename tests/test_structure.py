"""What keeps the code easy to follow, beyond the layers that import-linter holds."""

import ast
import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

from mosim.market.rule_sets import RULE_SETS

ROOT = Path(__file__).parents[1]
PACKAGES = {"mosim": ROOT / "mosim", "mosim_ui": ROOT / "ui"}


@pytest.fixture(scope="module")
def modules():
    """Each module's syntax tree, by its name. A package is its `__init__`."""
    return {
        ".".join([package, *file.relative_to(folder).with_suffix("").parts]): ast.parse(file.read_bytes())
        for package, folder in PACKAGES.items()
        for file in folder.rglob("*.py")
    }


def imported_by(name, modules):
    """Yield the modules that one imports anywhere: also in a function, or only for its types."""
    package = name.rpartition(".")[0]
    for node in ast.walk(modules[name]):
        if isinstance(node, ast.Import):
            wanted = [[alias.name] for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            # In `from a import b`, b is a module of a, or else a name in a.
            wanted = [[f"{source}.{alias.name}", source] for alias in node.names]
        else:
            continue
        for candidates in wanted:
            spellings = [one + ending for one in candidates for ending in ("", ".__init__")]
            yield from [one for one in spellings if one in modules][:1]


def import_circle(modules):
    try:
        TopologicalSorter({name: set(imported_by(name, modules)) for name in modules}).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def test_there_is_no_import_circle(modules):
    assert import_circle(modules) is None


def test_a_circle_of_type_imports_would_be_found():
    modules = {
        "p.a": ast.parse("from . import b"),
        "p.b": ast.parse("if TYPE_CHECKING:\n    from .a import A"),
    }
    assert set(import_circle(modules)) == {"p.a", "p.b"}


def test_no_two_classes_have_one_name(modules):
    homes = defaultdict(list)
    for name, tree in modules.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ClassDef):
                homes[node.name.lstrip("_")].append(name)
    assert {name: places for name, places in homes.items() if len(places) > 1} == {}


def names_a_rule_set(node):
    """Return whether an expression has a rule set's name in it, or is one of the rule sets themselves."""
    constants = {name.upper() for name in RULE_SETS}
    return any(
        (isinstance(part, ast.Constant) and part.value in RULE_SETS)
        or (isinstance(part, ast.Name) and part.id in constants)
        for part in ast.walk(node)
    )


def branches_on_a_rule_set(tree):
    """Yield the lines that compare with a rule set or its name, or that look something up by one."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Compare | ast.MatchValue):
            compared = [node]
        elif isinstance(node, ast.Dict):
            compared = [key for key in node.keys if isinstance(key, ast.Constant | ast.Name | ast.Attribute)]
            # "welfare" is also a key of the JSON, so it takes two names to make a table by rule set.
            if sum(map(names_a_rule_set, compared)) < 2:
                continue
        else:
            continue
        if any(map(names_a_rule_set, compared)):
            yield node.lineno


def test_no_code_asks_what_a_rule_set_is_called(modules):
    found = [
        f"{name}:{line}"
        for name, tree in modules.items()
        for line in branches_on_a_rule_set(tree)
        if name != "mosim.stored_words"  # It gives each name in Spanish.
    ]
    assert found == []


@pytest.mark.parametrize(
    "code",
    [
        'rules == "spanish"',
        'rules in ("welfare", "european")',
        "rule_set is EUROPEAN",
        '{"simple": 1, "spanish": 2}[rules]',
    ],
)
def test_such_a_question_would_be_found(code):
    assert list(branches_on_a_rule_set(ast.parse(code))) == [1]


def test_the_shell_names_no_workspace(modules):
    workspace_word = re.compile("market|bidding|producer|game|lesson|lecture", re.IGNORECASE)
    found = [
        f"{name}: {word}"
        for name, tree in modules.items()
        if name.startswith("mosim_ui.shell.")
        for node in ast.walk(tree)
        for word in (getattr(node, field, None) for field in ("id", "attr", "name", "arg", "module"))
        if word and workspace_word.search(word)
    ]
    assert found == []
