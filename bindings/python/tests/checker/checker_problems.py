"""Seeded random problems, each with a command that certifies its answer."""
import itertools
import json
import random


def small(rng):
    return str(rng.choice([0, 0, 0, 1, 1, -1, -1, 2, -2, 3, -3]))


def mixed(rng):
    return rng.choice([small(rng), small(rng), f"{rng.randint(-9, 9)}/7",
                       f"{rng.uniform(-3, 3):.2f}", f"{rng.randint(-5, 5)}e-1"])


def rounded(rng):
    """A fraction as a program prints it, to more or fewer places."""
    x = rng.randint(-40, 40) / rng.choice([1, 3, 7, 10, 99, 101, 997, 9973])
    return f"{x:.{rng.randint(7, 20)}{rng.choice('ffe')}}"


def float64(rng):
    return repr(rng.gauss(0, 1))


def bounds(rng, entry, kinds):
    """A lower and an upper bound, which nearly always hold 0 between them."""
    low, high = "-" + entry(rng).lstrip("-"), entry(rng).lstrip("-")
    if rng.random() < 0.06:
        low, high = high, low
    return {"f": (None, None), "l": (low, None), "u": (None, high),
            "d": (low, high), "s": (high, high),
            "z": ("0", "0")}[rng.choice(kinds)]


def matrix(rng, entry, height, width):
    """Some rows repeat others, which makes images flat and bases singular."""
    rows = []
    for _ in range(height):
        rows.append(rng.choice(rows) if rows and rng.random() < 0.1
                    else [entry(rng) for _ in range(width)])
    return rows


def draw_problem(rng, entry):
    long = entry is float64
    q = rng.randint(1, 3 if long else 4)
    n = rng.randint(5, 8) if long else rng.randint(1, 5)
    m = n + rng.randint(-2, 1) if long else rng.randint(0, 5)
    rows = rng.choice(["ddlu", "dlluuz", "flluuds", "zzzld"])
    columns = rng.choice(["d", "ddl", "ffldu", "fl", "f", "ffldus"])
    cone = rng.choice([None, None, "generators", "inequalities"])
    count = rng.randint(0, q + 1) if cone == "generators" else q + 1
    return {"sense": rng.choice(["min", "max"]), "cone": cone,
            "P": matrix(rng, entry, q, n), "B": matrix(rng, entry, m, n),
            "rows": [bounds(rng, entry, rows) for _ in range(m)],
            "columns": [bounds(rng, entry, columns) for _ in range(n)],
            "vectors": matrix(rng, small, count, q) if cone else []}


def as_vlp(p):
    entries = {key: [f"{key} {i} {j} {a}" for i, row in enumerate(rows, 1)
                     for j, a in enumerate(row, 1) if a != "0"]
               for key, rows in (("a", p["B"]), ("o", p["P"]),
                                 ("k", zip(*p["vectors"])))}
    head = (f"p vlp {p['sense']} {len(p['B'])} {len(p['columns'])} "
            f"{len(entries['a'])} {len(p['P'])} {len(entries['o'])}")
    if p["cone"]:
        head += " cone" if p["cone"] == "generators" else " dualcone"
        head += f" {len(p['vectors'])} {len(entries['k'])}"
    lines = [head, *entries["a"], *entries["o"], *entries["k"]]
    for key, pairs in ("i", p["rows"]), ("j", p["columns"]):
        for i, (low, high) in enumerate(pairs, 1):
            words = ("f" if not low and not high else f"l {low}" if not high
                     else f"u {high}" if not low else f"s {low}"
                     if low == high else f"d {low} {high}")
            lines.append(f"{key} {i} {words}")
    return "\n".join([*lines, "e", ""])


def as_json(rng, p, entry):
    def ends(low, high):
        if low and low == high:
            return {"equals": low}
        return {"lower": low, "upper": high}

    def coefficients(row):
        sparse = {f"x{j}" if named else str(j): a
                  for j, a in enumerate(row, 1) if a != "0"}
        return {"coefficients": rng.choice([row, sparse])}

    named = rng.random() < 0.5
    top = {"sense": p["sense"],
           "variables": [{**({"name": f"x{j}"} if named else {}), **ends(*b)}
                         for j, b in enumerate(p["columns"], 1)],
           "objectives": [{**coefficients(row), "offset": entry(rng)}
                          for row in p["P"]],
           "constraints": [{**coefficients(row), **ends(*b)}
                           for row, b in zip(p["B"], p["rows"])]}
    if p["cone"]:
        top["cone"] = {p["cone"]: p["vectors"]}
    elif rng.random() < 0.5:
        top["sense"] = [rng.choice(["min", "max"]) for _ in p["P"]]
    elif rng.random() < 0.5:
        for objective in rng.sample(top["objectives"], rng.randint(1, len(p["P"]))):
            objective["sense"] = rng.choice(["min", "max"])
    return json.dumps(top, indent=0)


def draw_polyhedron(rng, entry):
    """An .ine or .ext file, and its dimension."""
    q, m = rng.randint(1, 4), rng.randint(0, 8)
    generators = rng.random() < 0.5
    linear = [i for i in range(1, m + 1) if rng.random() < 0.12]
    lines = ["a title", "V-representation" if generators else "* rows"]
    if linear:
        rng.shuffle(linear)
        lines.append(" ".join(map(str, ["linearity", len(linear), *linear])))
    lines += ["begin", f"{m} {q + 1} rational"]
    for i, row in enumerate(matrix(rng, entry, m, q), 1):
        first = rng.choice(["1", "1", "1", "2", "0"] + ["-1"] * (not generators))
        lines.append(" ".join(["0" if generators and i in linear else first,
                               *row]))
    return "\n".join([*lines, "end", ""]), q


def draw(seed):
    """The text of a problem, and the verb and flags to run on it."""
    rng = random.Random(seed)
    entry = rng.choice([small, small, small, mixed, rounded, float64, float64])
    if rng.random() < 0.2:
        text, q = draw_polyhedron(rng, entry)
        verb, names = rng.choice(["convert", "project"]), []
    else:
        p = draw_problem(rng, entry)
        text = as_vlp(p) if rng.random() < 0.5 else as_json(rng, p, entry)
        verb, q = rng.choice(["solve", "solve", "project"]), len(p["P"])
        names = [f"x{j + 1}" for j in range(len(p["columns"]))]
    flags = []
    if verb == "project" and (not names or rng.random() < 0.6):
        names += [str(k + 1) for k in range(q)]
        kept = rng.sample(names, rng.randint(1, min(3, len(names))))
        flags += ["--keep", ",".join(kept)]
    if rng.random() < 0.3:
        flags += ["--eps", rng.choice(["2", "1/3", "0.01", "1e-9"])]
    if verb != "convert":
        flags += ["--algorithm", rng.choice(["outer", "inner"])]
    if entry is rounded and rng.random() < 0.8:
        flags.append("--fractions")
    if rng.random() < 0.05:
        flags.append("--relax")
    return (text, verb, *flags)


def draw_rounded_projection(seed):
    """A polytope with float64 data, whose approximation has rounded vertices."""
    rng = random.Random(seed)
    p = {"sense": "min", "cone": None, "vectors": [], "P": matrix(rng, float64, 2, 7), "B": matrix(rng, float64, 9, 7),
         "rows": [bounds(rng, float64, "d") for _ in range(9)], "columns": [("-1", "1")] * 7}
    return as_json(rng, p, float64), "project", "--eps", "0.05"


def draw_symmetric(seed):
    """A problem or polyhedron that some permutations of the coordinates keep, and its verb."""
    rng = random.Random(seed)
    q = rng.randint(2, 4)
    turns = rng.choice([list(itertools.permutations(range(q))), [[*range(k, q), *range(k)] for k in range(q)]])

    def orbits(firsts):
        """Rows with their first entries, and all their images."""
        rows = [(rng.choice(firsts), row) for row in matrix(rng, small, rng.randint(1, 3), q)]
        return list(dict.fromkeys((first, *(row[k] for k in turn)) for first, row in rows for turn in turns))

    kind = rng.choice("HVP")
    if kind != "P":
        rows = orbits("1112" if kind == "H" else "1110")
        lines = [f"{kind}-representation", "begin", f"{len(rows)} {q + 1} rational", *map(" ".join, rows), "end", ""]
        return "\n".join(lines), "convert"
    rows = orbits("123")
    p = {"sense": rng.choice(["min", "max"]), "cone": None, "vectors": [],
         "P": [[str(int(i == j)) for j in range(q)] for i in range(q)], "B": [row[1:] for row in rows],
         "rows": [("-" + row[0], None) for row in rows], "columns": [bounds(rng, small, "flud")] * q}
    return as_vlp(p), rng.choice(["solve", "solve", "project"])
