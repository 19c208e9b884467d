import ast

import qideal

from support import ROOT

# A module may import from its own layer and from those after it.
LAYERS = [
    "__main__",
    "cli",
    "__init__ api",
    "report",
    "audit",
    "classification census",
    "series families",
    "walks",
    "algebra",
    "singular",
    "workers storage",
    "limits interrupts",
    "errors",
]


def test_imports_run_one_way():
    depth = {name: index for index, names in enumerate(LAYERS) for name in names.split()}
    package = ROOT / "src" / "qideal"
    for path in package.rglob("*.py"):
        own = path.relative_to(package).parts[0].removesuffix(".py")
        for node in ast.parse(path.read_text()).body:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("qideal."):
                assert depth[node.module.split(".")[1]] >= depth[own], f"{path} imports {node.module}"


def test_every_public_name_loads_and_is_in_the_reference():
    reference = (ROOT / "docs" / "api.md").read_text()
    for name in qideal.__all__:
        assert getattr(qideal, name).__doc__ and f"`{name}" in reference, name
    for name in dir(qideal.Ideal):
        assert name.startswith("_") or f".{name}" in reference, name
