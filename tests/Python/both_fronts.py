"""Usage: both_fronts.py package|stubs. Passes objects between the package and MetaFFI's stubs, with that one started first."""
import importlib
import sys

if sys.argv[1] == "package":
    importlib.import_module("metaffi_dotnet")
from bind import bind

n = bind("System.Collections")
theirs = n.Dotnet_New("System.Version", [7, 1])

import metaffi_dotnet as dotnet
from System.Collections.Generic import List

ours = List[int]([1, 2])
n.Dotnet_Call(ours, "Add", [5])
print(len(ours), dotnet.wrap(theirs).Major, dotnet.wrap(n.Dotnet_Call(ours, "AsEnumerable", None)) == ours)
