"""Submits each line of input with the guide's function. guide_test.go describes the lines."""

import sys

from sieve import submit

for line in sys.stdin:
    outcome = submit(*line.rstrip("\n").split("\t"))
    print(outcome.status, outcome.revision, outcome.id, outcome.visible_text, outcome.hint, sep="\t")
