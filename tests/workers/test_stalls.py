import subprocess
import sys

_SCRIPT = """
import gc, weakref
from livexva_workers import stalls

class Cycle:
    def __init__(self):
        self.itself = self

stalls._LONG_PASS_SECONDS = 0.0
stalls.avoid_stalls()
gc.disable()
watched = weakref.ref(cycle := Cycle())
gc.collect()
del cycle
gc.collect()
print(watched() is None)
more = [[] for _ in range(2 * gc.get_freeze_count())]
gc.collect()
gc.collect()
print(watched() is None)
"""


def test_what_outlives_a_long_pass_is_left_alone_until_it_has_doubled():
    printed = subprocess.run([sys.executable, "-c", _SCRIPT], check=True, capture_output=True, text=True).stdout
    assert printed.split() == ["False", "True"]
