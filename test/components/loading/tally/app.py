import wit_world
from componentize_py_types import Err
from wit_world import exports
from wit_world.exports.text import Stats
from wit_world.imports import store


class WitWorld(wit_world.WitWorld):
    def greet(self, key):
        name = store.get(key)
        if name is None:
            raise Err(f"no {key}")
        return f"Hello, {name}!"

    def sum(self, values):
        return float(sum(values))

    def spin(self):
        while True:
            pass

    def hoard(self):
        blocks = []
        while True:
            blocks.append(bytearray(1 << 20))


class Text(exports.Text):
    def measure(self, text):
        words = text.split(" ")
        return Stats(len(words), max(words, key=len))
