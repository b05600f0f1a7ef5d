"""Takes a program of programs.js on standard input, and prints its times with no limits, fuel and epochs."""
import json
import sys
import time

from wasmtime import Config, Engine, Linker, Module, Store, WasiConfig

program = json.load(sys.stdin)
rounds = int(sys.argv[1])


def start(limit):
    config = Config()
    config.consume_fuel = limit == "fuel"
    config.epoch_interruption = limit == "epochs"
    engine = Engine(config)
    module = Module.from_file(engine, program["file"])
    store = Store(engine)
    store.set_wasi(WasiConfig())
    if limit == "fuel":
        store.set_fuel(10**15)
    store.set_epoch_deadline(1)
    linker = Linker(engine)
    linker.define_wasi()
    for wanted in module.imports:
        if wanted.module != "wasi_snapshot_preview1":
            answer = 0 if wanted.type.results else None
            linker.define_func(wanted.module, wanted.name, wanted.type, lambda *_, answer=answer: answer)
    exports = linker.instantiate(store, module).exports(store)

    def take(steps):
        result = None
        for step in steps:
            result = exports[step["name"]](store, *step["args"])
            if "text" in step:
                exports["memory"].write(store, step["text"].encode(), result)
        return result

    if exports.get("_initialize"):
        exports["_initialize"](store)
    take(program["setUp"])
    return take


forms = {limit: start(limit) for limit in ["none", "fuel", "epochs"]}
times = {limit: [] for limit in forms}
results = set()
for _ in range(rounds):
    for limit, take in forms.items():
        began = time.perf_counter()
        results.add(take(program["steps"]))
        times[limit].append((time.perf_counter() - began) * 1000)
print(json.dumps({"times": times, "results": list(results)}))
