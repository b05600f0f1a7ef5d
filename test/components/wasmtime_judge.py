"""Makes the conformance calls on a component under Wasmtime.

Usage: wasmtime_judge.py component.wasm < calls.json
Prints, for each function, what crossed and what should have, both as text.
"""

import json
import sys

import wasmtime
from wasmtime import component as cm

from wasmtime_values import to_python


def show(value):
    """Text, because `==` takes -0.0 for 0.0 and no NaN for another."""
    if isinstance(value, (cm.Record, cm.Variant)):
        return show(list(vars(value).items()))
    if isinstance(value, (list, tuple)):
        return f"[{', '.join(map(show, value))}]"
    return ascii(sorted(value) if isinstance(value, set) else value)


class Judge:
    def __init__(self, path, names):
        engine = wasmtime.Engine()
        self.store = wasmtime.Store(engine)
        self.store.set_wasi(wasmtime.WasiConfig())
        linker = cm.Linker(engine)
        linker.add_wasip2()
        with linker.root() as root, root.add_instance("gims:conformance/host") as host:
            for name in names:
                host.add_func(name, lambda _store, *args, name=name: self.answer_import(name, args))
        self.instance = linker.instantiate(self.store, cm.Component.from_file(engine, path))

    def answer_import(self, name, args):
        self.received.append((name, args))
        return self.answer

    def call(self, name, call):
        func = self.instance.get_func(self.store, name)
        ty = func.type(self.store)
        params = [param for _, param in ty.params]
        self.received = []
        self.answer = to_python(ty.result, call["importResult"])
        result = func(self.store, *map(to_python, params, call["args"]))
        import_args = list(map(to_python, params, call["importArgs"]))
        expected = ([(name, import_args)], to_python(ty.result, call["result"]))
        return {"actual": show((self.received, result)), "expected": show(expected)}


calls = json.load(sys.stdin)
judge = Judge(sys.argv[1], calls)
json.dump({name: [judge.call(name, call) for call in each] for name, each in calls.items()}, sys.stdout)
