"""Converts between the values of gims's bindings, as JSON has them, and those of Wasmtime's Python package."""

import re

from wasmtime import component as cm


def camel(name):
    return re.sub(r"-(.)", lambda match: match[1].upper(), name)


def is_plain_option(ty):
    """An option of an option is tagged, as a variant is."""
    return isinstance(ty, cm.OptionType) and not isinstance(ty.payload, cm.OptionType)


def to_python(ty, value, lower_handle=None):
    """Numbers may be text."""
    inside = lambda ty, value: to_python(ty, value, lower_handle)
    if ty is None:
        return None
    if isinstance(ty, (cm.Bool, cm.Char, cm.String, cm.EnumType)):
        return value
    if isinstance(ty, (cm.F32, cm.F64)):
        return float(value)
    if isinstance(ty, (cm.OwnType, cm.BorrowType)):
        return lower_handle(ty, value)
    if isinstance(ty, cm.ListType):
        items = [inside(ty.element, item) for item in value]
        return bytes(items) if isinstance(ty.element, cm.U8) else items
    if isinstance(ty, cm.TupleType):
        return tuple(map(inside, ty.elements, value))
    if isinstance(ty, cm.RecordType):
        record = cm.Record()
        for name, field in ty.fields:
            setattr(record, name, inside(field, value[camel(name)]))
        return record
    if isinstance(ty, cm.FlagsType):
        return {name for name in ty.names if value[camel(name)]}
    if isinstance(ty, (cm.VariantType, cm.ResultType, cm.OptionType)):
        if is_plain_option(ty):
            value = {"tag": "none" if value is None else "some", "val": value}
        payload = inside(dict(ty._cases())[value["tag"]], value.get("val"))
        # The package leaves the tag out when the payloads' classes tell the cases apart.
        return cm.Variant(value["tag"], payload) if ty._tagged() else payload
    return int(value)


def is_of(ty, value):
    if ty is None:
        return value is None
    classes = set()
    ty.add_classes(classes)
    return isinstance(value, tuple(classes))


def from_python(ty, value, lift_handle):
    """For the types of the resources contract."""
    inside = lambda ty, value: from_python(ty, value, lift_handle)
    if isinstance(ty, (cm.S64, cm.U64)):
        return {"bigint": str(value)}
    if isinstance(ty, (cm.OwnType, cm.BorrowType)):
        return lift_handle(value)
    if isinstance(ty, cm.ListType):
        return [inside(ty.element, item) for item in value]
    if isinstance(ty, cm.TupleType):
        return list(map(inside, ty.elements, value))
    if isinstance(ty, cm.RecordType):
        return {camel(name): inside(field, getattr(value, name)) for name, field in ty.fields}
    if isinstance(ty, (cm.VariantType, cm.ResultType, cm.OptionType)):
        cases = dict(ty._cases())
        if not ty._tagged():
            value = cm.Variant(next(tag for tag, case in cases.items() if is_of(case, value)), value)
        payload = inside(cases[value.tag], value.payload)
        return payload if is_plain_option(ty) else {"tag": value.tag, "val": payload}
    return value
