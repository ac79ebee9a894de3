"""Running exported code in the program that it was written for."""

import ast
import os
import shutil
import subprocess
import sys

import pytest

# Text that would break out of a comment or a string in Python, R, MATLAB, Java or JaamSim.
NASTY = 'x\n"""\nraise SystemExit # coding: rot13\r stop() \u2028 \\u000a */ %} \' é\0 \\'


def program(name):
    """Return a program's path. If it is missing, the test is skipped, or in CI fails."""
    if (path := shutil.which(name)) is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed.")
    return path


def in_python(code, *packages):
    """Run code that may import only the standard library and these packages. Return its names."""
    nodes = list(ast.walk(ast.parse(code)))
    imported = [alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names]
    imported += [n.module for n in nodes if isinstance(n, ast.ImportFrom)]
    outside = {name.split(".")[0] for name in imported} - sys.stdlib_module_names
    assert outside == set(packages or ["numpy"])
    names = {}
    exec(compile(code.encode(), "export", "exec"), names)
    return names


def in_r(folder, scripts):
    """Run each script with names of its own, all in one process. A warning is an error."""
    rscript, lines = program("Rscript"), ["options(warn = 2); set.seed(1)"]
    for place, script in enumerate(scripts):
        (folder / f"{place}.R").write_text(script, "utf-8")
        lines.append(f'source("{place}.R", local = new.env())')
    (folder / "all.R").write_text("\n".join(lines))
    utf8 = os.environ | {"LC_ALL": "C.UTF-8"}
    subprocess.run([rscript, "--vanilla", "all.R"], cwd=folder, check=True, env=utf8)


def through_libreoffice(folder, files):
    """Have LibreOffice open each workbook, work it out and save it. Return the new paths."""
    for name, content in files.items():
        (folder / f"{name}.xlsx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    converting = ["--headless", "--convert-to", "xlsx", "--outdir", "done"]
    names = (f"{name}.xlsx" for name in files)
    subprocess.run([program("soffice"), profile, *converting, *names], cwd=folder, check=True)
    return {name: folder / "done" / f"{name}.xlsx" for name in files}
