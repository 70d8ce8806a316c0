"""Pack 2,000 small orders into a catalogue of cartons, with 10 starts each on one thread.

usage: orders.py LIBRARY [OTHER_LIBRARY]
An order's time runs from the text of its problem to that of its result. Two libraries take turns at each order.
"""
import ctypes
import json
import random
import statistics
import sys
import time

ORDERS = 2000
STARTS = 10
CARTONS = [[200, 150, 100], [250, 200, 150], [300, 220, 200], [350, 250, 250], [400, 300, 200], [400, 300, 300],
           [500, 400, 300], [600, 400, 400]]


def order(chance: random.Random) -> bytes:
    """One to five articles, most of them once. A carton costs its handling and its volume."""
    boxes = [{"size": [chance.randint(60, 300), chance.randint(40, 200), chance.randint(20, 120)],
              "count": chance.choice([1, 1, 1, 2, 3])} for _ in range(chance.randint(1, 5))]
    cartons = [{"size": [x, y, z], "cost": round(1 + x * y * z / 2e7, 2)} for x, y, z in CARTONS]
    return json.dumps({"objective": "containers", "rotate": "any", "containers": cartons, "boxes": boxes}).encode()


class Library:
    def __init__(self, path: str) -> None:
        self.path, self.calls, self.options = path, ctypes.CDLL(path), ctypes.c_void_p()
        self.seconds: list[float] = []
        self.cost = 0.0
        self.call("options_create", ctypes.byref(self.options))
        self.call("options_set_max_starts", self.options, ctypes.c_int64(STARTS))
        self.call("options_set_threads", self.options, 1)

    def call(self, name: str, *arguments: object) -> None:
        if self.calls["boxpack_" + name](*arguments):
            self.calls.boxpack_last_error.restype = ctypes.c_char_p
            sys.exit(f"{self.path}: {self.calls.boxpack_last_error().decode()}")

    def pack(self, text: bytes) -> None:
        problem, result, answer = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_char_p()
        began = time.perf_counter()
        self.call("problem_parse", text, None, ctypes.byref(problem))
        self.call("solve_local", problem, self.options, ctypes.byref(result))
        self.call("result_json", result, problem, ctypes.byref(answer))
        self.seconds.append(time.perf_counter() - began)
        self.cost += json.loads(answer.value or b"")["score"]
        self.calls.boxpack_text_free(answer)
        self.calls.boxpack_result_free(result)
        self.calls.boxpack_problem_free(problem)


def main(paths: list[str]) -> None:
    libraries, chance = [Library(path) for path in paths], random.Random(1)
    for number in range(ORDERS):
        text = order(chance)
        for library in libraries[:: 1 if number % 2 else -1]:
            library.pack(text)
    for own in libraries:
        median, slowest = statistics.median(own.seconds), statistics.quantiles(own.seconds, n=100)[-1]
        print(f"{own.path}: median {1e3 * median:.2f} ms, 99% within {1e3 * slowest:.1f} ms, "
              f"{sum(own.seconds):.1f} s in all, cost {own.cost:.2f}")
    if len(libraries) == 2:
        first, second = (statistics.median(own.seconds) for own in libraries)
        print(f"ratio of the medians: {first / second:.2f}")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(sys.argv[1:])
