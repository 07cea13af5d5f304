"""Prints whether the guide's function takes the input for a signed event. Arguments: the secret, the headers."""

import json
import sys

from webhook import is_signed

print(is_signed(sys.argv[1], json.loads(sys.argv[2]), sys.stdin.buffer.read()))
