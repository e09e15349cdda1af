"""Spreads exams over days. Usage: timetable.py CLASHES.csv DAYS"""

import csv
import json
import subprocess
import sys
from itertools import combinations, product

with open(sys.argv[1], newline="", encoding="utf-8-sig") as file:
    clashes = list(csv.DictReader(file))
exams = sorted({row[column] for row in clashes for column in ("first", "second")})
days = range(int(sys.argv[2]))

# on[exam, day] is the variable for "this exam is on this day". Variables count from 1.
on = {pair: number for number, pair in enumerate(product(exams, days), start=1)}

clauses: list[list[str | int]] = []
for exam in exams:
    choices = [on[exam, day] for day in days]
    clauses.append(["h", *choices])
    clauses += [["h", -a, -b] for a, b in combinations(choices, 2)]
for row, day in product(clashes, days):
    clauses.append([row["students"], -on[row["first"], day], -on[row["second"], day]])
wcnf = "".join(" ".join(map(str, clause)) + " 0\n" for clause in clauses)

command = ["slimsat", "--json", "--literals", "--exit-zero", "--time", "60", "-"]
result = json.loads(subprocess.check_output(command, input=wcnf, text=True))
if result["model"] is None:
    sys.exit(f"no timetable: {result['status']}")

true = set(result["model"])
timetable = sorted([exam for exam in exams if on[exam, day] in true] for day in days)
for number, group in enumerate(timetable, start=1):
    print(f"day {number}: {', '.join(group)}")
print(f"{result['cost']} clashes, {result['status']}")
