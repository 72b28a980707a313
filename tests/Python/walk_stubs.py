"""Usage: walk_stubs.py NAMESPACE, in a tree of stubs. Prints each name of its stubs that is not there at run time."""
import ast
import importlib
import sys
from pathlib import Path

import metaffi_dotnet as dotnet
import System
from System.Runtime.CompilerServices import RuntimeHelpers

PROTECTED = "Protected: only for subclasses."


def members_of(declaration):
    """Each public name, with its docstring."""
    for node in declaration.body:
        if isinstance(node, ast.FunctionDef):
            yield node.name, ast.get_docstring(node) or ""
        elif isinstance(node, (ast.AnnAssign, ast.Assign)):
            following = declaration.body[declaration.body.index(node) + 1:][:1]
            text = next((each.value.value for each in following if isinstance(each, ast.Expr)), "")
            yield ast.unparse(node.target if isinstance(node, ast.AnnAssign) else node.targets[0]), str(text)


def heir_of(found):
    arity = len(dotnet.typeof(found).GetGenericArguments())
    return type("Heir", (found[(object,) * arity] if arity else found,), {})


def holders_of(found, name, text):
    """A protected member is found through a subclass, and an explicit implementation through an instance."""
    yield found
    if text.count("Extension method of "):
        owner = text.split("Extension method of ")[1].split()[0].rstrip(".")
        space, _, simple = owner.rpartition(".")
        yield getattr(importlib.import_module(space), simple)
    if PROTECTED in text:
        yield heir_of(found)
    yield instance_of(dotnet.typeof(found))


def instance_of(wanted):
    kinds = [wanted, *wanted.Assembly.GetExportedTypes()]
    kind = next((each for each in kinds if wanted.IsAssignableFrom(each) and not each.IsAbstract), dotnet.typeof(object))
    if kind.ContainsGenericParameters:
        kind = kind.MakeGenericType([next(iter(each.GetGenericParameterConstraints()), object) for each in kind.GetGenericArguments()])
    return RuntimeHelpers.GetUninitializedObject(kind)


def has(holder, name):
    """A getter may throw on an object that was never constructed, or on a class without its type arguments."""
    try:
        return hasattr(holder, name)
    except (System.Exception, TypeError):
        return True


count = 0
for file in Path(sys.argv[1]).rglob("__init__.pyi"):
    module = importlib.import_module(".".join(file.parent.parts))
    declarations = {node.name: node for node in ast.parse(file.read_bytes()).body if isinstance(node, ast.ClassDef)}
    pending = [(module, name, node) for name, node in declarations.items() if not name.startswith("_")]
    while pending:
        owner, name, declaration = pending.pop()
        found = getattr(heir_of(owner) if PROTECTED in (ast.get_docstring(declaration) or "") else owner, name)
        aliases = {ast.unparse(node.targets[0]): ast.unparse(node.value) for node in declaration.body if isinstance(node, ast.Assign)}
        pending += [(found, alias, declarations[target]) for alias, target in aliases.items() if target in declarations]
        for member, text in dict(members_of(declaration)).items():
            if aliases.get(member) not in declarations and (member.startswith("__") or not member.startswith("_")):
                count += 1
                if not any(has(holder, member) for holder in holders_of(found, member, text)):
                    print(f"{module.__name__}.{name}.{member}")
print(f"found {count} names")
