"""Runs a wasi:cli/run component under Wasmtime, for wasi-testsuite.js. It takes the flags of `gims run`."""
import argparse
import os
import sys

from wasmtime import Engine, ExitTrap, Store, WasiConfig
from wasmtime.component import Component, Linker

parser = argparse.ArgumentParser()
parser.add_argument("path")
parser.add_argument("--dir", action="append", default=[])
parser.add_argument("--env", action="append", default=[])
divider = sys.argv.index("--")
flags = parser.parse_args(sys.argv[1:divider])

wasi = WasiConfig()
wasi.argv = [os.path.basename(flags.path), *sys.argv[divider + 1 :]]
wasi.env = [setting.split("=", 1) for setting in flags.env]
wasi.inherit_stdin()
wasi.inherit_stdout()
wasi.inherit_stderr()
for folder in flags.dir:
    wasi.preopen_dir(folder, folder)

engine = Engine()
store = Store(engine)
store.set_wasi(wasi)
linker = Linker(engine)
linker.add_wasip2()
instance = linker.instantiate(store, Component.from_file(engine, flags.path))
interface = instance.get_export_index(store, "wasi:cli/run@0.2.0")
run = instance.get_func(store, instance.get_export_index(store, "run", interface))
try:
    sys.exit(0 if run(store).tag == "ok" else 1)
except ExitTrap as exited:
    sys.exit(exited.code)
