"""Each run here is endless. Only a Python thread's signal ends it, which needs the GIL, or Python's exit."""

import math
import os
import signal
import subprocess
import sys
import threading
import time

import boxpack
import numpy as np
import pytest

UNEVEN = {"boxes": np.random.default_rng(1).uniform(1, 9, (40, 3))}
RUNS = {
    "solve": lambda: boxpack.solve(UNEVEN, time_limit=math.inf),
    "multistart": lambda: boxpack.multistart(lambda x: (x @ x, 2 * x), [1], [2], time_limit=math.inf, threads=2),
    "slow function": lambda: boxpack.ralg(lambda x: time.sleep(3600), [0]),
}


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize(
    ("number", "handler", "kind"),
    [
        (signal.SIGINT, signal.default_int_handler, KeyboardInterrupt),
        (signal.SIGUSR1, lambda *_: sys.exit(), SystemExit),
    ],
)
def test_a_signals_exception_ends_the_run(run, number, handler, kind):
    earlier = signal.signal(number, handler)
    with pytest.raises(kind):
        threading.Timer(0.3, os.kill, (os.getpid(), number)).start()
        RUNS[run]()
    assert signal.signal(number, earlier) is handler


def test_another_thread_may_solve():
    results = []
    thread = threading.Thread(target=lambda: results.append(boxpack.solve(UNEVEN, starts=1)))
    thread.start()
    thread.join()
    assert results[0].status == "feasible"


@pytest.mark.parametrize(
    "run",
    [
        "boxpack.solve(uneven, time_limit=inf, progress=lambda _: begun.set())",
        "[boxpack.solve(uneven, time_limit=0.01) and begun.set() for _ in count()]",
        "boxpack.multistart(lambda x: begun.set() or (x @ x, 2 * x), [1], [2], time_limit=inf, threads=2)",
        "boxpack.ralg(lambda x: any(begun.set() for _ in count()), [0])",
    ],
)
def test_python_exits_cleanly_while_a_daemon_thread_runs(run):
    script = f"""
import atexit, threading, time
from itertools import count
from math import inf

class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)  # The threads get their turn while Python shuts down.

time.slow = Slow()
atexit.register(lambda: print(boxpack.solve({{"boxes": [[2, 5]]}}).volume))
import boxpack
uneven, begun = {{"boxes": {UNEVEN["boxes"].tolist()}}}, threading.Event()
threading.Thread(target=lambda: {run}, daemon=True).start()
begun.wait()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout, done.stderr) == (0, "10.0\n", "")
