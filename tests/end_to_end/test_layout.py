"""Data flows one way: each part of the package imports only those before it."""

import ast

from support import ROOT

PACKAGE = ROOT / "src" / "sterngf"


ORDER = [
    "__version__",
    "_core",
    "wording",
    "errors",
    "notices",
    "resources",
    "runtime",
    "model",
    "sequences",
    "parsing",
    "systems",
    "solving",
    "rows",
    "algebra",
    "reading",
    "terms",
    "analysis",
    "planning",
    "checker",
    "output",
    "results",
    "answers",
    "array",
    "maple",
    "paper",
    "verification",
    "__init__",
    "cli",
    "__main__",
]


def imports():
    """The file, its part, and a part of the package that it imports."""
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                yield path.name, parts[0], (node.module or node.names[0].name).split(".")[0]
            elif isinstance(node, ast.Import | ast.ImportFrom) and parts[0] == "checker":
                assert "sterngf" not in ast.unparse(node)


def test_imports_point_one_way():
    found = list(imports())
    assert len({target for _, _, target in found}) > 10
    for name, part, target in found:
        assert ORDER.index(target) <= ORDER.index(part), f"{name} imports {target}"


def test_the_checker_and_the_output_stay_out_of_the_engine():
    assert not [name for name, part, _ in imports() if part == "checker"]
    used = {target for _, part, target in imports() if part == "output"}
    assert "model" in used and not used & {"systems", "solving", "rows", "terms", "planning"}


def test_the_tests_mirror_the_source():
    packages = [path.parent.name for path in PACKAGE.glob("*/__init__.py")]
    assert len(packages) > 10 and not [
        name for name in packages if not list((ROOT / "tests" / name).glob("test_*.py"))
    ]


def test_only_the_planner_knows_speeds():
    users = {path.parent.name for path in PACKAGE.rglob("*.py") if "speeds import" in path.read_text()}
    assert users == {"planning"}
