"""Usage: python_bench.py stubs|pythonnet rows|start FIXTURE PYTHONNET RUNTIMECONFIG NETHOST

Does the same work through MetaFFI's stubs, which must be in the current folder's stubs/, or through pythonnet.
"rows" prints "name,nanoseconds" for each kind of call; "start" only gets a first result.
"""
import os
import sys
import time

way, task, fixture, pythonnet, config, nethost = sys.argv[1:]


def through_stubs() -> dict:
    from bind import bind

    n = bind(fixture)
    return {"dynamic": lambda a, b: n.Dotnet_CallStatic("Calls.Work", "Add", [a, b]), "add": n.Work_Add_int_int, "text": n.Echo_Text_string, "take_bytes": n.Work_TakeBytes_byte_array,
            "take_doubles": n.Work_TakeDoubles_double_array, "give_doubles": n.Work_GiveDoubles}


def through_pythonnet() -> dict:
    from pythonnet_loader import start_pythonnet

    start_pythonnet(pythonnet, config, nethost)
    import clr
    clr.AddReference(fixture)
    from Calls import Echo, Work
    return {"add": Work.Add, "text": Echo.Text, "take_bytes": Work.TakeBytes, "take_doubles": Work.TakeDoubles,
            "give_doubles": lambda: list(Work.GiveDoubles())}


def median_nanoseconds(function, arguments: tuple, times: int) -> float:
    rounds = []
    for _ in range(15):
        start = time.perf_counter_ns()
        for _ in range(times):
            function(*arguments)
        rounds.append((time.perf_counter_ns() - start) / times)
    return sorted(rounds)[7]


functions = through_stubs() if way == "stubs" else through_pythonnet()
assert functions["add"](2, 3) == 5
work = {"dynamic": ((2, 3), 50_000), "add": ((2, 3), 50_000), "text": (("x" * 100,), 50_000), "take_bytes": ((bytes(1_000_000),), 3),
        "take_doubles": (([0.5] * 100_000,), 5), "give_doubles": ((), 5)}
for name in functions if task == "rows" else []:
    print(f"{name},{median_nanoseconds(functions[name], *work[name]):.0f}")
sys.stdout.flush()
# Shutting down is no part of a first result.
os._exit(0)
