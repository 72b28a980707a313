"""Usage: walk_stubs.py NAMESPACE, in a tree of stubs. Prints each name of its stubs that is not there at run time."""
import ast
import importlib
import sys
from pathlib import Path

from System.Runtime.CompilerServices import RuntimeHelpers


def members_of(declaration):
    """Each public name, with its docstring."""
    for node in declaration.body:
        if isinstance(node, ast.FunctionDef):
            yield node.name, ast.get_docstring(node) or ""
        elif isinstance(node, (ast.AnnAssign, ast.Assign)):
            following = declaration.body[declaration.body.index(node) + 1:][:1]
            text = next((each.value.value for each in following if isinstance(each, ast.Expr)), "")
            yield ast.unparse(node.target if isinstance(node, ast.AnnAssign) else node.targets[0]), str(text)


def holders_of(found, name, text):
    """An extension is found through an instance, and a protected member through a subclass."""
    yield found
    if text.count("Extension method of "):
        owner = text.split("Extension method of ")[1].split()[0].rstrip(".")
        space, _, simple = owner.rpartition(".")
        yield getattr(importlib.import_module(space), simple)
    if "Protected: only for subclasses." in text:
        yield type("Heir", (found,), {})
    yield RuntimeHelpers.GetUninitializedObject(found)


def is_there(found, name, text):
    try:
        return any(name in dir(holder) or hasattr(holder, name) for holder in holders_of(found, name, text))
    except Exception as error:
        print(error)
        return False


count = 0
for file in Path(sys.argv[1]).rglob("__init__.pyi"):
    module = importlib.import_module(".".join(file.parent.parts))
    declarations = {node.name: node for node in ast.parse(file.read_bytes()).body if isinstance(node, ast.ClassDef)}
    pending = [(module, name, node) for name, node in declarations.items() if not name.startswith("_")]
    while pending:
        owner, name, declaration = pending.pop()
        found = getattr(owner, name)
        aliases = {ast.unparse(node.targets[0]): ast.unparse(node.value) for node in declaration.body if isinstance(node, ast.Assign)}
        pending += [(found, alias, declarations[target]) for alias, target in aliases.items() if target in declarations]
        for member, text in dict(members_of(declaration)).items():
            if member.startswith("__") or not member.startswith("_"):
                count += 1
                if not is_there(found, member, text):
                    print(f"{module.__name__}.{name}.{member}")
print(f"found {count} names")
