"""The pitch network's inner loop, in explicit vectors.

Numba's own vectoriser stores every partial sum, which is several times slower, and BLAS costs more to import
and call than these small products take. LLVM maps the vectors to whatever the processor has.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils, codegen
from numba.extending import intrinsic

LANES = 16  # pitches in a tile
UNITS = 6  # outputs in a tile: their sums still fit the registers of AVX2 and NEON
TWO_AT_ONCE = "+avx512f" in codegen.get_host_cpu_features()  # it has the registers for two tiles


def _tile_product(vectors: int) -> Any:
    def typed(
        _: Any, weights: Any, sources: Any, values: Any, lane: Any, target: Any, stride: Any, floor: Any
    ) -> Any:
        """Sum the rows of `values` that start at `sources`, weighted for each unit, into rows from `target`.

        No sum is left below `floor`.
        """
        return types.void(
            weights, sources, values, types.intp, types.intp, types.intp, types.float32
        ), generate

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        weights, sources, values = (
            context.make_array(kind)(context, builder, array)
            for kind, array in zip(signature.args[:3], arguments[:3], strict=True)
        )
        lane, target, stride, floor = arguments[3:]
        vector = ir.VectorType(ir.FloatType(), vectors * LANES)

        def everywhere(value: Any) -> Any:
            first = builder.insert_element(ir.Constant(vector, None), value, ir.IntType(32)(0))
            return builder.shuffle_vector(
                first, first, ir.Constant(ir.VectorType(ir.IntType(32), vector.count), None)
            )

        def lanes_at(offset: Any) -> Any:
            return builder.bitcast(builder.gep(values.data, [builder.add(offset, lane)]), vector.as_pointer())

        sums = [cgutils.alloca_once_value(builder, ir.Constant(vector, None)) for _ in range(UNITS)]
        with cgutils.for_range(builder, sources.nitems) as loop:
            inputs = builder.load(lanes_at(builder.load(builder.gep(sources.data, [loop.index]))), align=4)
            row = builder.gep(weights.data, [builder.mul(loop.index, lane.type(UNITS))])
            for unit, total in enumerate(sums):
                weight = everywhere(builder.load(builder.gep(row, [lane.type(unit)])))
                product = builder.fmul(weight, inputs, flags=["contract"])
                builder.store(builder.fadd(builder.load(total), product, flags=["contract"]), total)
        floors = everywhere(floor)
        for unit, total in enumerate(sums):
            offset, result = builder.add(target, builder.mul(stride, lane.type(unit))), builder.load(total)
            result = builder.select(builder.fcmp_ordered(">", result, floors), result, floors)
            builder.store(result, lanes_at(offset), align=4)

    return intrinsic(typed)


multiply_tile, multiply_two_tiles = _tile_product(1), _tile_product(2)
