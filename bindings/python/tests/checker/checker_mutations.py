"""Every small change to a certificate, or to a problem in a line format."""
import re
from fractions import Fraction

# A word of one group may be mistaken for each of the others.
GROUPS = [group.split() for group in (
    "vertex ray line", "inequality equation", "inequalities generators",
    "solved no_solution infeasible approximate", "farkas descent direction",
    "min max", "cone dualcone", "f l u s", "i j", "a o k",
    "H-representation V-representation", "facet skipped", "vertex_orbit ray_orbit inequality_orbit")]

# Records that a certificate may gain, in any place.
INSERTIONS = ["projection", "projection 1", "projection x1", "relax",
              "fractions", "direction", "direction 1:1", "multipliers",
              "nearest 9:1", "farkas 1:1", "farkas 99:1", "descent 1:-1",
              "descent 99:1", "replay generators", "order", "group 1", "walk", "relabelling 1", "combination",
              "remainder 1", "end"]


def variants(word):
    """The word perturbed, negated, or mistaken for another."""
    if re.fullmatch(r"\d+:.+", word):
        index, _, value = word.partition(":")
        yield from (f"{index}:{other}" for other in variants(value))
        yield from (f"{int(index) + step}:{value}" for step in (-1, 1, 99))
    elif re.fullmatch(r"[?0lu+.-]{2,}", word):
        for k, letter in enumerate(word):
            yield word[:k] + word[k + 1:]
            yield word + "+"
            yield from (word[:k] + other + word[k + 1:]
                        for other in "?0lu+-." if other != letter)
    elif re.fullmatch(r"-?\d+(/\d+|\.\d*)?(e[-+]?\d+)?", word):
        x, hair = Fraction(word), Fraction(1, 10**30)
        yield from map(str, (-x, 0, 2 * x, x + 1, x - 1, x + hair, x - hair))
    else:
        yield word[:-1] + chr(ord(word[-1]) ^ 1)
        yield from (other for group in GROUPS if word in group
                    for other in group)


def edits(items, changed):
    """The list with one item dropped, repeated, swapped or changed."""
    for k, item in enumerate(items):
        before, after = items[:k], items[k + 1:]
        yield before + after
        yield before + [item, item] + after
        yield before + after[:1] + [item] + after[1:]
        yield from (before + [other] + after for other in changed(item))


def changed_records(line):
    key, *words = line.split()
    yield from map(" ".join, edits([key, *words], variants))
    for factor in -1, 0, 2:
        yield re.sub(r"(?<=[ :])-?\d+(/\d+)?(?= |$)",
                     lambda m: str(factor * Fraction(m[0])), line)


def mutations(text, insertions=()):
    """Each mutation of the text once, in a fixed order."""
    lines = text.splitlines()
    found = [*edits(lines, changed_records),
             *(lines[:k] + [record] + lines[k:] for record in insertions
               for k in range(3, len(lines)) if lines[k].split()[0]
               != lines[k - 1].split()[0])]
    return list(dict.fromkeys("\n".join([*other, ""]) for other in found
                              if other != lines))
