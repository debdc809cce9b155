"""The fast kernels against the plain ones, and the guards around numba's internals."""

import ast
import json
import os
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

import oscfollower
from oscfollower.core import compilation
from oscfollower.core.compilation import LANES, PLAIN_VARIABLE, UNITS
from tests.support.following import RATE, estimates_of, follower_of
from tests.support.hard_cases import hard_cases

PACKAGE = Path(oscfollower.__file__).parent
SOURCES = {path: ast.parse(path.read_text(encoding="utf-8")) for path in PACKAGE.rglob("*.py")}


def python(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(
        command, env=os.environ | environment, cwd=PACKAGE.parent, capture_output=True, text=True, check=True
    )


def followed():
    cases = [hard_cases(1)[name] for name in ("restart", "piano slips", "quarter tones")]
    return [e for case in cases for e in estimates_of(follower_of(case.score), case.played(RATE, 1)[1])]


def test_the_plain_kernels_follow_as_the_fast_ones_do():
    assert not compilation.IS_PLAIN
    code = (
        "from tests.followers.auto_audio.test_compilation import *\n"
        "assert 'oscfollower.core.numba_internals' not in sys.modules\n"
        "print(json.dumps(followed()))"
    )
    plain, fast = np.array(json.loads(python(code, **{PLAIN_VARIABLE: "1"}).stdout)), np.array(followed())
    # Sums are rounded in another order, which may move a decision by a frame.
    assert np.isclose(plain, fast, rtol=1e-2, atol=1e-2).all(axis=1).mean() > 0.995


@pytest.mark.parametrize("tiles", [1, 2])
@pytest.mark.parametrize("floor", [0, -np.inf])
def test_the_vector_tile_equals_the_plain_one(tiles, floor):
    random, stride = np.random.default_rng(0), 3 * LANES
    weights, sources = random.standard_normal(5 * UNITS, np.float32), np.array([0, 3, 50, 97, 20])
    values = random.standard_normal((4 + UNITS) * stride, np.float32)
    plain, fast = values.copy(), values.copy()
    rest = (LANES, 4 * stride, stride, np.float32(floor))
    compilation.plain_tile_product(tiles * LANES, UNITS)(weights, sources, plain, *rest)
    multiply = compilation.multiply_tile if tiles == 1 else compilation.multiply_two_tiles
    numba.njit(lambda w, s, v, rest: multiply(w, s, v, *rest))(weights, sources, fast, rest)
    assert not np.array_equal(fast, values)
    np.testing.assert_allclose(fast, plain, atol=1e-5)


@pytest.mark.parametrize(
    "breakage",
    [
        "import sys; sys.modules['numba.experimental.structref'] = None; del numba.experimental.structref",
        "from oscfollower.core import numba_internals; numba_internals.cgutils = None",
    ],
    ids=["on import", "on compiling"],
)
def test_broken_internals_give_a_warning_and_plain_kernels(breakage, tmp_path):
    code = (
        f"import numba.experimental.structref\n{breakage}\n"
        "from oscfollower.core.compilation import IS_PLAIN, box, kernel\n"
        "print(IS_PLAIN, kernel(lambda boxed: boxed.contents[1])(box((1, 2))))"
    )
    result = python(code, NUMBA_CACHE_DIR=str(tmp_path))
    assert result.stdout == "True 2\n"
    assert "fast kernels fail" in result.stderr


def test_only_core_imports_numba():
    importers = {
        path.name
        for path, tree in SOURCES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Import | ast.ImportFrom)
        and (getattr(node, "module", None) or node.names[0].name).startswith(("numba", "llvmlite"))
    }
    assert importers == {"compilation.py", "numba_internals.py"}


def test_the_caches_checksum_covers_every_module_that_a_kernel_names():
    covered = set(compilation.kernel_sources())
    for path, tree in SOURCES.items():
        imported = {
            alias.asname or alias.name: PACKAGE.parent.joinpath(*node.module.split("."), alias.name)
            for node in ast.walk(tree)
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("oscfollower")
            for alias in node.names
        }
        used = {
            node.id
            for function in ast.walk(tree)
            if isinstance(function, ast.FunctionDef)
            and any(ast.unparse(decorator).endswith("kernel") for decorator in function.decorator_list)
            for statement in function.body
            for node in ast.walk(statement)
            if isinstance(node, ast.Name)
        }
        for name in used & imported.keys():
            module_or_its_parent = {
                imported[name].with_suffix(".py"),
                imported[name].parent.with_suffix(".py"),
            }
            assert module_or_its_parent & covered, f"a kernel in {path.name} uses {name}"
