"""Hosts a component of the resources contract under Wasmtime, for resources/wasmtime.ts.

Usage: wasmtime_bridge.py component.wasm
Each line, in either direction, is a `call` with its `args`, a `drop`, or the `result` or `error` of the last of those.
The first line out lists the component's functions.
"""

import json
import sys

import wasmtime
from wasmtime import component as cm

from wasmtime_values import from_python, to_python

GUEST_INTERFACE = "gims:resources/guest"
HOST_RESOURCES = ["token", "lock", "marker"]


def send(**message):
    print(json.dumps(message), flush=True)


def request(**message):
    send(**message)
    return json.loads(sys.stdin.readline())["result"]


class Bridge:
    def __init__(self, path):
        self.engine = wasmtime.Engine()
        self.store = wasmtime.Store(self.engine)
        self.store.set_wasi(wasmtime.WasiConfig())
        component = cm.Component.from_file(self.engine, path)
        instance = self.linker_for(component).instantiate(self.store, component)

        self.functions = {}
        in_world = component.type.exports(self.engine)
        in_interface = in_world[GUEST_INTERFACE].ty.exports(self.engine)
        for items, holder in [(in_world, None), (in_interface, instance.get_export_index(self.store, GUEST_INTERFACE))]:
            for name, item in items.items():
                if isinstance(item.ty, cm.FuncType):
                    index = instance.get_export_index(self.store, name, holder)
                    self.functions[name] = instance.get_func(self.store, index)
        self.guest_types = {
            name.removeprefix("[method]").split(".")[0]: func.type(self.store).params[0][1].ty
            for name, func in self.functions.items()
            if name.startswith("[method]")
        }
        self.guest_objects = []

    def linker_for(self, component):
        linker = cm.Linker(self.engine)
        linker.add_wasip2()
        with linker.root() as root:
            for interface, imported in component.type.imports(self.engine).items():
                if interface.startswith("gims:"):
                    with root.add_instance(interface) as instance:
                        for name, item in imported.ty.exports(self.engine).items():
                            self.define(instance, name, item.ty)
        return linker

    def define(self, instance, name, ty):
        if isinstance(ty, cm.FuncType):
            instance.add_func(name, lambda store, *args: self.call_import(store, name, ty, args))
        elif name in HOST_RESOURCES:
            host_type = cm.ResourceType.host(HOST_RESOURCES.index(name))
            instance.add_resource(name, host_type, lambda _store, rep: request(drop={"host": rep}))

    def call_import(self, store, name, ty, args):
        lift = lambda handle: self.lift(store, handle)
        result = request(call=name, args=[from_python(param, arg, lift) for (_, param), arg in zip(ty.params, args)])
        return to_python(ty.result, result, self.lower)

    def lift(self, store, handle):
        for resource, ty in self.guest_types.items():
            if handle.type == ty:
                self.guest_objects.append(handle)
                return {"guest": len(self.guest_objects) - 1, "resource": resource}
        return {"host": handle.to_host(store).rep}

    def lower(self, ty, reference):
        if "guest" in reference:
            return self.guest_objects[reference["guest"]]
        make = cm.ResourceHost.own if isinstance(ty, cm.OwnType) else cm.ResourceHost.borrow
        return make(reference["host"], HOST_RESOURCES.index(reference["resource"]))

    def serve(self, message):
        if "drop" in message:
            return self.guest_objects[message["drop"]["guest"]].drop(self.store)
        func = self.functions[message["call"]]
        ty = func.type(self.store)
        args = [to_python(param, arg, self.lower) for (_, param), arg in zip(ty.params, message["args"])]
        return from_python(ty.result, func(self.store, *args), lambda handle: self.lift(self.store, handle))


bridge = Bridge(sys.argv[1])
send(result=list(bridge.functions))
for line in iter(sys.stdin.readline, ""):
    try:
        send(result=bridge.serve(json.loads(line)))
    except (wasmtime.WasmtimeError, wasmtime.Trap) as error:
        send(error=str(error))
