"""The innermost loops of the lattice, as explicit vector instructions, which LLVM fits to any processor.

These loops are about a hundred integers long. The compiler's own spend longer on checking for overlap and on
the remainder than on the work.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ocpcore.simulation.jit import inline
from ocpcore.simulation.lattice.model.tables import Integers

LANES = 16
_INT = ir.IntType(32)


class _Code:
    """Writes an intrinsic's instructions. Numbers name its arguments."""

    def __init__(self, context: Any, builder: Any, signature: Any, given: Any, lanes: int = LANES) -> None:
        self.context, self.builder, self.kinds, self.given = context, builder, signature.args, given
        self.vector = ir.VectorType(_INT, lanes)

    def pointer(self, array: int, index: Any) -> Any:
        data = self.context.make_array(self.kinds[array])(self.context, self.builder, self.given[array]).data
        return self.builder.gep(data, [index])

    def load(self, array: int, index: Any) -> Any:
        address = self.builder.bitcast(self.pointer(array, index), self.vector.as_pointer())
        return self.builder.load(address, align=4, typ=self.vector)

    def store(self, value: Any, array: int, index: Any) -> None:
        self.builder.store(
            value, self.builder.bitcast(self.pointer(array, index), self.vector.as_pointer()), align=4
        )

    def spread(self, value: Any) -> Any:
        """The same value in every lane."""
        empty = ir.VectorType(value.type, self.vector.count)(None)
        return self.builder.shuffle_vector(
            self.builder.insert_element(empty, value, _INT(0)), empty, self.vector(None)
        )


def _adder(lanes: int) -> Any:
    @intrinsic
    def add(typing: Any, field: Any, start: Any, table: Any, plus: Any, minus: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, given: Any) -> Any:
            code = _Code(context, builder, signature, given, lanes)
            change = builder.sub(code.load(2, given[3]), code.load(2, given[4]))
            code.store(builder.add(code.load(0, given[1]), change), 0, given[1])
            return context.get_dummy_value()

        return types.void(field, types.int64, table, types.int64, types.int64), generate

    return add


add_lanes, _add_4, _add_1 = map(_adder, (LANES, 4, 1))


@inline
def add_difference(field: Integers, start: int, table: Integers, plus: int, minus: int, length: int) -> None:
    """field[start:] += table[plus:] − table[minus:], over this length."""
    done = 0
    while done + LANES <= length:
        add_lanes(field, start + done, table, plus + done, minus + done)
        done += LANES
    while done + 4 <= length:
        _add_4(field, start + done, table, plus + done, minus + done)
        done += 4
    while done < length:
        _add_1(field, start + done, table, plus + done, minus + done)
        done += 1


@intrinsic
def _any_outside(typing: Any, field: Any, start: Any, low: Any, high: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        code = _Code(context, builder, signature, given)
        values, low, high = code.load(0, given[1]), code.spread(given[2]), code.spread(given[3])
        outside = builder.or_(builder.icmp_signed("<", values, low), builder.icmp_signed(">", values, high))
        return builder.icmp_unsigned("!=", builder.bitcast(outside, ir.IntType(LANES)), ir.IntType(LANES)(0))

    return types.boolean(field, types.int64, types.int32, types.int32), generate


@inline
def first_outside(field: Integers, start: int, end: int, low: np.int32, high: np.int32) -> int:
    """The first index from `start` whose value is below `low` or above `high`, or else `end`."""
    while start + LANES <= end and not _any_outside(field, start, low, high):
        start += LANES
    while start < end and low <= field[np.uint64(start)] <= high:
        start += 1
    return start
