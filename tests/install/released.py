"""Turns the list of what a release declared, in its interface.txt, into a program that uses all of it."""

import re


def read_interface(path):
    """Pairs of a kind and the rest of its line."""
    return [tuple(line.split(" ", 1)) for line in path.read_text().splitlines()]


def split_signature(signature):
    """The name, the types of the parameters, and what follows them."""
    name, rest = re.fullmatch(r"(.*?(?:operator\(\))?)\((?!\)\()(.*)", signature).groups()
    types, depth, start = [], 0, 0
    for at, character in enumerate(rest):
        if depth == 0 and character in ",)":
            types += [rest[start:at].strip()] if at > start else []
            start = at + 1
            if character == ")":
                break
        depth += (character in "<(") - (character in ">)")
    return name, types, rest[start:]


def call_of(number, kind, signature):
    name, types, qualifiers = split_signature(signature)
    owner, own_name = name.rsplit("::", 1)
    parameters = [f"std::type_identity_t<{type}> p{i}" for i, type in enumerate(types)]
    arguments = ", ".join(f"std::forward<decltype(p{i})>(p{i})" for i in range(len(types)))
    callee = {"function": name, "constructor": owner, "method": f"std::forward<decltype(self)>(self).{own_name}"}[kind]
    if kind == "method":
        parameters.append(f"{owner}{qualifiers}{'' if '&' in qualifiers else '&'} self")
    return f"void use{number}({', '.join(parameters)}) {{ (void){callee}({arguments}); }}"


def program_using(interface):
    """It compiles and links only if every name is there, and every function takes its old arguments."""
    lines = []
    for number, (kind, rest) in enumerate(interface):
        if kind == "header":
            lines.append(f"#include <{rest.split()[0]}>")
        elif kind == "name":
            lines.append(f"namespace use{number} {{ using {rest}; }}")
        elif kind == "type":
            lines.append(f"using Use{number} = {rest};")
        elif kind == "member":
            lines.append(f"using Use{number} = decltype({rest});")
        else:
            lines.append(call_of(number, kind, rest))
    return "\n".join(lines) + "\n"


def included_by(header, includes_of):
    """All the headers that `header` brings, itself among them."""
    found, unread = set(), [header]
    while unread:
        if (name := unread.pop()) not in found:
            found.add(name)
            unread += includes_of(name)
    return found
