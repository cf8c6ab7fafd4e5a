"""Answers the questions of check-readers.ts with the Python reader. scripts/readers/programs.ts describes the lines."""

import sys
from datetime import datetime, timedelta, timezone
from pathlib import Path

from read_series import Series

UNIX_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)

for line in sys.stdin:
    path, time, *direction = line.split()
    try:
        now = Series(Path(path).read_bytes().decode()).at(UNIX_EPOCH + timedelta(milliseconds=int(time)))
        print(now.range_error(*map(float, direction)), now.sigma, now.model)
    except ValueError as error:
        print("refused:", error)
