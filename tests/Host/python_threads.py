"""Usage: python_threads.py FIXTURE. Uses Python's threads and functions around calls, and exits while .NET still calls back."""
import os
import sys
import threading
import time

from bind import bind

n = bind(sys.argv[1])


def answer() -> None:
    while not os.path.exists("go.waiting"):
        time.sleep(0.01)
    open("go", "w").close()


threading.Thread(target=answer, daemon=True).start()
print(n.Process_WaitFor_string("go"))
print(n.Dotnet_CallStatic("Calls.Callbacks", "OnThePool", [lambda value: value + 1, 41]))
print("division by zero" in n.Callbacks_Catch_Action(lambda: 1 / 0))

account = n.Account_New_string("Ada")
n.Dotnet_Call(account, "add_Changed", [print])
n.Account_Deposit_int(account, 5)
n.Dotnet_Call(account, "remove_Changed", [print])
n.Account_Deposit_int(account, 5)

n.Process_CallForEver_Action(lambda: None)
