"""Usage: package_bench.py package|pythonnet rows|start FIXTURE PYTHONNET RUNTIMECONFIG NETHOST

Does the same work through the Python package or through pythonnet. "rows" prints "name,nanoseconds", the least of its
rounds with the loop included; "start" only gets a first result.
"""
import os
import sys
import time

way, task, fixture, *pythonnet = sys.argv[1:]
if way == "package":
    import metaffi_dotnet as dotnet

    dotnet.load(fixture)
else:
    from pythonnet_loader import start_pythonnet

    start_pythonnet(*pythonnet)
    __import__("clr").AddReference(fixture)

from Calls import Work

assert Work.Add(2, 3) == 5
if task == "start":
    os._exit(0)

import timeit

from Shop import Basket, Take
from System import Array, Byte, Func, Int32
from System.Collections.Generic import IComparer

ITEMS = 1000


class Down(IComparer[Int32]):
    __namespace__ = "Bench"

    def Compare(self, a, b):
        return b - a


scope = dict(add=Work.Add, basket=Basket("a", 1), pick=Take.Pick, text=Take.Text, hundred="x" * 100, Basket=Basket, Take=Take, Work=Work,
             numbers=Take.Numbers(ITEMS), same=Func[Int32, Int32](lambda n: n), down=Down(), megabyte=bytes(1_000_000), small=bytes(8),
             large_array=Array[Byte](1_000_000), small_array=Array[Byte](8))
work = {
    "static": ("add(2, 3)", 1),
    "method": ("basket.Plus(1)", 1),
    "overloaded": ("pick(1.5)", 1),
    "text": ("text(hundred)", 1),
    "property": ("basket.Size", 1),
    "create": ("Basket('a', 1)", 1),
    "item": ("for _ in numbers: pass", ITEMS),
    "callback": (f"Take.Repeat(same, {ITEMS})", ITEMS),
    "override": (f"Take.Compare(down, {ITEMS})", ITEMS),
    "bytes": ("Work.TakeBytes(megabyte)", 1),
}
if way == "package":
    work |= {"large_span": ("Take.Length(megabyte)", 1), "small_span": ("Take.Length(small)", 1)}
    work |= {"large_view": ("memoryview(large_array)", 1), "small_view": ("memoryview(small_array)", 1)}

# .NET compiles hot code again in the background, so the rounds are short and spread over some seconds.
timers = {name: timeit.Timer(statement, "import gc; gc.enable()", globals=scope) for name, (statement, _) in work.items()}
least = {name: timer.timeit(2) / 2 for name, timer in timers.items()}
end = time.monotonic() + 8
while time.monotonic() < end:
    for name, timer in timers.items():
        times = max(1, int(0.004 / least[name]))
        least[name] = min(least[name], timer.timeit(times) / times)

for name, seconds in least.items():
    print(f"{name},{seconds * 1e9 / work[name][1]:.1f}", flush=True)
os._exit(0)
