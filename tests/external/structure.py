"""Data flows one way through `src/`: folders keep their order, and no files import each other in a circle.

Usage: python tests/external/structure.py [SRC]

A name that a `mod.rs` only hands on counts as an import of the file that defines it. Tests may import anything.
"""

import re
import sys
from pathlib import Path

from graphlib import CycleError, TopologicalSorter

# Where a module lists its children with this comment, each may import only those that are declared above it.
ORDER_COMMENT = "imports only those above it"
# The validator must not share the solver's mistakes.
INDEPENDENT = [("verify", "solve")]


def expand(tree):
    """The paths in a `use` tree such as `a::{b, c::{self, d as e}}`, each with the name that it binds."""
    if "{" not in tree:
        path, _, alias = tree.strip().partition(" as ")
        names = [name for name in path.split("::") if name != "self"]
        return [(alias or names[-1], names)] if path else []
    prefix, _, rest = tree.partition("{")
    branches, depth = [""], 0
    for character in rest[: rest.rindex("}")]:
        depth += (character == "{") - (character == "}")
        if character == "," and depth == 0:
            branches.append("")
        else:
            branches[-1] += character
    return [path for branch in branches if branch.strip() for path in expand(prefix.strip() + branch.strip())]


class Module:
    def __init__(self, file, name):
        self.file = file
        self.name = name
        text = re.split(r"#\[cfg\(test\)\]\s*mod \w+ \{", file.read_text())[0]
        self.is_ordered = ORDER_COMMENT in text
        code = re.sub(r"//.*", "", text)
        self.children = re.findall(r"^(?:pub(?:\(\w+\))? )?mod (\w+);", code, re.MULTILINE)
        use = re.compile(r"^\s*(pub(?:\(\w+\))? )?use ([\w\s:{},*]+);", re.MULTILINE)
        self.bindings = {}
        self.paths = []
        for public, tree in use.findall(code):
            for bound, path in expand(" ".join(tree.split())):
                self.bindings[bound] = path
                if not public:
                    self.paths.append(path)
        self.paths += [path.split("::") for path in re.findall(r"\b[a-z_]\w*(?:::\w+)+", use.sub("", code))]


def read_modules(source):
    modules = {}
    for file in sorted(source.rglob("*.rs")):
        name = file.relative_to(source).with_suffix("").parts
        name = name[:-1] if name[-1] in ("mod", "lib") else name
        if name != ("main",) and not any(step == "tests" or step.endswith("_tests") for step in name):
            modules[name] = Module(file, name)
    return modules


def resolve(modules, module, path):
    """The module that defines what `path` names when it is written in `module`; `None` for another crate."""
    first, *rest = path
    if first == "crate":
        inner = modules[()]
    elif first == "super":
        inner = modules.get(module.name[:-1])
    elif (*module.name, first) in modules:
        inner = modules[(*module.name, first)]
    elif module.bindings.get(first, [first])[0] != first:
        return resolve(modules, module, module.bindings[first] + rest)
    else:
        return None
    if inner is None or not rest:
        return inner
    return resolve(modules, inner, rest) or inner


def order_fault(modules, module, target):
    pairs = zip(module.name, target.name)
    depth = next((depth for depth, (own, other) in enumerate(pairs) if own != other), None)
    if depth is None:
        return None
    own, other, parent = module.name[depth], target.name[depth], modules[module.name[:depth]]
    if (own, other) in INDEPENDENT:
        return f"{module.file} imports {target.file}, but {own} must be independent of {other}"
    order = parent.children
    if parent.is_ordered and own in order and other in order and order.index(other) > order.index(own):
        return f"{module.file} imports {target.file}, against the order in {parent.file}"
    return None


def circles(imports):
    """Some circles, of which each is broken before the next is looked for."""
    while True:
        try:
            TopologicalSorter(imports).prepare()
            return
        except CycleError as error:
            circle = error.args[1]
            yield "a circle: " + " <- ".join(map(str, circle))
            imports[circle[1]].discard(circle[0])


def faults(source):
    modules = read_modules(source)
    imports = {}
    for module in modules.values():
        targets = {resolve(modules, module, path) for path in module.paths} - {None, module}
        imports[module.file] = {target.file for target in targets}
        yield from sorted(filter(None, (order_fault(modules, module, target) for target in targets)))
    yield from circles(imports)


def main():
    source = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[2] / "src"
    found = list(faults(source))
    print("\n".join(found) or "the source's imports run one way")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
