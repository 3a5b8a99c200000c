"""Sixteen numbers that a kernel works on at once, in one vector of the processor or in several.

numba vectorises no loop that looks a value up in a table, or that picks out a few of its members. With these a kernel
says so itself. Lanes hold float32, int32 or truth values. They take + - * /, comparisons, & and ^, also with a plain
number on one side. LLVM turns them into whatever instructions the processor has. Only compiled code can use them.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

LANES = 16
Lanes = Any

_ARITHMETIC = {operator.add: "add", operator.sub: "sub", operator.mul: "mul", operator.truediv: "div"}
_LOGIC = {operator.and_: "and_", operator.xor: "xor"}
_COMPARISONS = {operator.lt: "<", operator.le: "<=", operator.eq: "==", operator.ge: ">=", operator.gt: ">"}
_INT32 = ir.IntType(32)
_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


def aligned(values: NDArray[Any]) -> NDArray[np.float32]:
    """A copy for lanes. Those that lay across two lines of the processor's cache would take twice as long to reach."""
    copy = aligned_zeros(*values.shape)
    copy[...] = values
    return copy


def aligned_zeros(*shape: int) -> NDArray[np.float32]:
    room = np.zeros(math.prod(shape) + LANES, np.float32)
    return room[-room.ctypes.data // room.itemsize % LANES :][: math.prod(shape)].reshape(shape)


class _LanesOf(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"lanes_of_{dtype}")


@register_model(_LanesOf)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesOf) -> None:
        super().__init__(manager, kind, ir.VectorType(manager.lookup(kind.dtype).get_value_type(), LANES))


_SINGLES, _WHOLES, _TRUTHS = map(_LanesOf, (types.float32, types.int32, types.boolean))


def _shuffled(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INT32, LANES), order))


def _as_lanes(context: Any, builder: Any, value: Any, given: Any, wanted: _LanesOf) -> Any:
    """A plain number goes into every lane."""
    if isinstance(given, _LanesOf):
        return value
    blank = ir.Constant(context.get_value_type(wanted), None)
    one = builder.insert_element(blank, context.cast(builder, value, given, wanted.dtype), _INT32(0))
    return _shuffled(builder, one, [0] * LANES)


def _define(operation: Callable[[Any, Any], Any]) -> None:
    @type_callable(operation)
    def _type(_: Any) -> Callable[[Any, Any], Any]:
        def result(left: Any, right: Any) -> Any:
            kinds = {one for one in (left, right) if isinstance(one, _LanesOf)}
            return None if len(kinds) != 1 else _TRUTHS if operation in _COMPARISONS else kinds.pop()

        return result

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = next(one for one in signature.args if isinstance(one, _LanesOf))
        both = [_as_lanes(context, builder, *one, kind) for one in zip(values, signature.args, strict=True)]
        if operation in _COMPARISONS:
            return (builder.fcmp_ordered if kind == _SINGLES else builder.icmp_signed)(_COMPARISONS[operation], *both)
        return getattr(builder, "f" * (kind == _SINGLES) + (_ARITHMETIC | _LOGIC)[operation])(*both)

    for pair in ((_LanesOf, _LanesOf), (_LanesOf, types.Number), (types.Number, _LanesOf)):
        lower_builtin(operation, *pair)(build)


for _operation in (*_ARITHMETIC, *_LOGIC, *_COMPARISONS):
    _define(_operation)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """Of `array[index]`, which are the first two arguments. As everywhere in a kernel, bounds are not checked."""
    kind, index_kinds = signature.args[:2]
    if kind.layout != "C" or kind.ndim != len(index_kinds):
        raise TypeError("Lanes need a contiguous array, and an index for each of its axes.")
    parts = zip(cgutils.unpack_tuple(builder, values[1]), index_kinds, strict=True)
    index = [context.cast(builder, *part, types.intp) for part in parts]
    return cgutils.get_item_pointer(
        context, builder, kind, context.make_array(kind)(context, builder, values[0]), index
    )


@_intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """The LANES numbers from `array[index]` on. The index is a tuple."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer = context.get_value_type(signature.return_type).as_pointer()
        return builder.load(builder.bitcast(_address(context, builder, signature, values), pointer), align=4)

    return _LanesOf(array.dtype)(array, index), build


@_intrinsic
def store(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    """Write the lanes, or one number LANES times, from `array[index]` on."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = _as_lanes(context, builder, values[2], lanes, _LanesOf(array.dtype))
        address = builder.bitcast(_address(context, builder, signature, values), vector.type.as_pointer())
        builder.store(vector, address, align=4)
        return context.get_dummy_value()

    return types.none(array, index, lanes), build


@_intrinsic
def gather(_: Any, array: Any, index: Any, offsets: Any) -> Any:
    """For each lane, the number that lies its offset further on in memory than `array[index]`."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first = _address(context, builder, signature, values)
        # llvmlite works out an address's type only for one offset.
        addresses = builder.gep(first, [_INT32(0)])
        addresses.indices, addresses.type = [values[2]], ir.VectorType(first.type, LANES)
        result, every = context.get_value_type(signature.return_type), ir.VectorType(ir.IntType(1), LANES)([1] * LANES)
        given = [addresses, _INT32(4), every, result(None)]
        name = f"llvm.masked.gather.v{LANES}{result.element.intrinsic_name}.v{LANES}p0"
        kind = ir.FunctionType(result, [one.type for one in given])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), given)

    return _LanesOf(array.dtype)(array, index, offsets), build


@_intrinsic
def filled(_: Any, number: Any) -> Any:
    """This fraction in every lane."""

    def build(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return _as_lanes(context, builder, values[0], number, _SINGLES)

    return _SINGLES(number), build


@_intrinsic
def where(_: Any, truths: Any, if_so: Any, if_not: Any) -> Any:
    """As in NumPy, for fractions."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        both = (_as_lanes(context, builder, values[at], signature.args[at], _SINGLES) for at in (1, 2))
        return builder.select(values[0], *both)

    return _SINGLES(truths, if_so, if_not), build


@_intrinsic
def multiply_add(_: Any, first: Any, second: Any, third: Any) -> Any:
    """first × second + third, for fractions. Its last digit depends on whether the processor rounds once or twice."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        given = [_as_lanes(context, builder, *one, _SINGLES) for one in zip(values, signature.args, strict=True)]
        kind = ir.FunctionType(given[0].type, [one.type for one in given])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{LANES}f32"), given)

    return _SINGLES(first, second, third), build


def _picking(comparison: str) -> Callable[..., Any]:
    def pick(_: Any, lanes: Any, other: Any) -> Any:
        def build(context: Any, builder: Any, _: Any, values: Any) -> Any:
            second = _as_lanes(context, builder, values[1], other, _SINGLES)
            return builder.select(builder.fcmp_ordered(comparison, values[0], second), values[0], second)

        return _SINGLES(lanes, other), build

    return _intrinsic(pick)


def _reducing(comparison: str) -> Callable[..., Any]:
    def reduce(_: Any, lanes: Any) -> Any:
        def build(_: Any, builder: Any, __: Any, values: Any) -> Any:
            vector, apart = values[0], LANES
            while apart := apart // 2:
                other = _shuffled(builder, vector, [lane ^ apart for lane in range(LANES)])
                vector = builder.select(builder.fcmp_ordered(comparison, vector, other), vector, other)
            return builder.extract_element(vector, _INT32(0))

        return types.float32(lanes), build

    return _intrinsic(reduce)


lesser, greater = _picking("<"), _picking(">")
"""Lane by lane. Where the first is NaN they give the second, so that a clamped index is always in range."""
least, greatest = _reducing("<"), _reducing(">")
"""Of all the lanes, as a plain number."""


@_intrinsic
def whole(_: Any, lanes: Any) -> Any:
    """Fractions cut towards zero."""
    return _WHOLES(lanes), lambda _, builder, __, values: builder.fptosi(values[0], ir.VectorType(_INT32, LANES))


@_intrinsic
def bits_of(_: Any, truths: Any) -> Any:
    """A number whose bit n is set where lane n is true."""

    def build(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.zext(builder.bitcast(values[0], ir.IntType(LANES)), ir.IntType(64))

    return types.int64(truths), build


@_intrinsic
def lowest_bit(_: Any, bits: Any) -> Any:
    """The place of the lowest bit that is set. `bits &= bits - 1` then clears it."""
    return types.int64(types.int64), lambda _, builder, __, values: builder.cttz(values[0], ir.IntType(1)(0))


@_intrinsic
def bit_length(_: Any, bits: Any) -> Any:
    """One more than the place of the highest bit that is set."""

    def build(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.sub(ir.IntType(64)(64), builder.ctlz(values[0], ir.IntType(1)(0)))

    return types.int64(types.int64), build


@_intrinsic
def bit_count(_: Any, bits: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, values: builder.ctpop(values[0])
