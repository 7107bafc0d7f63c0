"""Every example in the README and the docs. The README's two install lines are run by .ci/run."""

import doctest
import importlib
import os
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, partly_slow

import sterngf

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", partly_slow(PAGES, lambda page: page.name == "tutorial.md"), ids=lambda page: page.name
)
def test_page(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for language, text in blocks(page):
        assert language in ("console", "pycon", "text") or (page.parent, language) == (ROOT, "sh")
        for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:] if language == "console" else ():
            command, _, expected = example.partition("\n")
            result = subprocess.run(
                ["bash", "-c", f"exec 2>&1; {command}"],
                cwd=tmp_path,
                env={**os.environ, "PATH": path},
                stdout=subprocess.PIPE,
                encoding="utf-8",
            )
            pattern = ".*".join(map(re.escape, expected.split("...")))
            assert result.returncode == 0 and re.fullmatch(pattern, result.stdout, re.DOTALL), (
                command,
                result.stdout[:2000],
            )
    assert not doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for name, anchor in re.findall(r"\]\(([\w./-]+\.\w+)?(?:#([\w-]+))?\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists()
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", own.lower()).replace(" ", "-") for own in headings], (
            name,
            anchor,
        )


def test_docstring_examples():
    names = [
        m.name for m in pkgutil.walk_packages(sterngf.__path__, "sterngf.") if not m.name.endswith("__main__")
    ]
    results = [doctest.testmod(importlib.import_module(name)) for name in ["sterngf", *names]]
    assert sum(result.attempted for result in results) > 10
    assert not any(result.failed for result in results)
