"""Everything that depends on numba's internals. Only compilation.py may import it.

Each part makes kernels faster to run or to start, and compilation.py has a plain stand-in for each.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils, codegen, event
from numba.experimental import structref
from numba.extending import intrinsic, register_jitable

HAS_AVX512 = "+avx512f" in codegen.get_host_cpu_features()

# Inline the function and count no references, since passing tuples of arrays would otherwise take most of a
# small function's time. Build no wrapper for C, which would take much of its compiling.
LEAN_OPTIONS = {"no_cfunc_wrapper": True, "_nrt": False, "forceinline": True}

_config: Any = numba.config


def users_cache_folder() -> str:
    """NUMBA_CACHE_DIR, or an empty string."""
    return _config.CACHE_DIR


def cached_in(folder: Path, function: Callable[..., Any], options: dict[str, Any]) -> Any:
    """`numba.njit`, with a cache folder for this function alone."""
    before, _config.CACHE_DIR = _config.CACHE_DIR, str(folder)
    try:
        return numba.njit(cache=True, **options)(function)
    finally:
        _config.CACHE_DIR = before


@contextmanager
def watch_compiles(on_compile: Callable[[], None]) -> Iterator[None]:
    """Within the block, call `on_compile` whenever numba starts to compile a function."""

    class Watcher(event.Listener):
        def on_start(self, _: event.Event) -> None:
            on_compile()

        def on_end(self, _: event.Event) -> None:
            pass

    with event.install_listener("numba:compile", Watcher()):
        yield


@structref.register
class _StructType(types.StructRef):
    pass


class Struct(structref.StructRefProxy):
    """Holds `contents` in numba's native form, so that a call passes only a pointer."""


structref.define_proxy(Struct, _StructType, ["contents"])


def tile_product(lanes: int, units: int) -> Any:
    """compilation.plain_tile_product in explicit vectors, which LLVM maps to whatever the processor has.

    Numba's own vectoriser stores every partial sum, which is several times slower, and BLAS costs more to
    import and call than these small products take.
    """

    def typed(
        _: Any, weights: Any, sources: Any, values: Any, lane: Any, target: Any, stride: Any, floor: Any
    ) -> Any:
        signature = types.void(weights, sources, values, types.intp, types.intp, types.intp, types.float32)
        return signature, generate

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        weights, sources, values = (
            context.make_array(kind)(context, builder, array)
            for kind, array in zip(signature.args[:3], arguments[:3], strict=True)
        )
        lane, target, stride, floor = arguments[3:]
        vector = ir.VectorType(ir.FloatType(), lanes)

        def broadcast(value: Any) -> Any:
            first = builder.insert_element(ir.Constant(vector, None), value, ir.IntType(32)(0))
            return builder.shuffle_vector(
                first, first, ir.Constant(ir.VectorType(ir.IntType(32), vector.count), None)
            )

        def lanes_at(offset: Any) -> Any:
            return builder.bitcast(builder.gep(values.data, [builder.add(offset, lane)]), vector.as_pointer())

        sums = [cgutils.alloca_once_value(builder, ir.Constant(vector, None)) for _ in range(units)]
        with cgutils.for_range(builder, sources.nitems) as loop:
            inputs = builder.load(lanes_at(builder.load(builder.gep(sources.data, [loop.index]))), align=4)
            row = builder.gep(weights.data, [builder.mul(loop.index, lane.type(units))])
            for unit, total in enumerate(sums):
                weight = broadcast(builder.load(builder.gep(row, [lane.type(unit)])))
                product = builder.fmul(weight, inputs, flags=["contract"])
                builder.store(builder.fadd(builder.load(total), product, flags=["contract"]), total)
        floors = broadcast(floor)
        for unit, total in enumerate(sums):
            offset, result = builder.add(target, builder.mul(stride, lane.type(unit))), builder.load(total)
            result = builder.select(builder.fcmp_ordered(">", result, floors), result, floors)
            builder.store(result, lanes_at(offset), align=4)

    return intrinsic(typed)


def self_test() -> None:
    """Compile and run a small use of each part. It raises if this numba has broken one."""
    multiply = tile_product(4, 1)

    @register_jitable(**LEAN_OPTIONS)
    def double(values: Any, weights: Any, sources: Any) -> None:
        multiply(weights, sources, values, 0, 4, 4, np.float32(0))

    values = np.array([-1, 1, 2, 3, 0, 0, 0, 0], np.float32)
    arrays = (values, np.full(1, 2, np.float32), np.zeros(1, np.int64))
    with watch_compiles(lambda: None):
        struct = numba.njit(lambda contents: Struct(contents))(arrays)
        numba.njit(lambda struct: double(*struct.contents))(struct)
    if values[4:].tolist() != [0, 2, 4, 6]:
        raise ArithmeticError("the vector product is wrong")
