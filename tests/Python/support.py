"""What the tests of the Python package share. FIXTURE names Fixtures.Calls.dll."""
import os
import subprocess
import sys
import textwrap

import metaffi_dotnet as dotnet

FIXTURE = os.environ["FIXTURE"]
dotnet.load(FIXTURE)


def run(code, *arguments, load=True, cwd=None, **variables):
    """Runs the code in a Python of its own."""
    start = f"import sys, metaffi_dotnet as dotnet\ndotnet.load({FIXTURE!r})\n" if load else ""
    command = [sys.executable, "-c", start + textwrap.dedent(code), *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=100, cwd=cwd, env=os.environ | variables)


def output_of(code, *arguments, **options):
    done = run(code, *arguments, **options)
    assert done.returncode == 0, f"it ended with {done.returncode}: {done.stderr}"
    return done.stdout


def often(step):
    """The results of a step before and after its call site has compiled a thunk, which must be the same."""
    results = [step() for _ in range(40)]
    assert all((type(each), each) == (type(results[0]), results[0]) for each in results), results
    return results[0]
