"""Reads a series of tropo-delay, and gives any satellite's tropospheric delay from it. docs/series.md has the format.

    series = Series(Path("day.csv").read_text())
    now = series.at(datetime(2026, 12, 20, 7, 30, tzinfo=timezone.utc))
    now.range_error(elevation=12.5, azimuth=230)

Or, from a shell: python3 read_series.py day.csv 2026-12-20T07:30Z 12.5 230

It needs only the standard library. Every refusal is a ValueError. MIT licence, like the rest of tropo-delay.
"""

import math
import re
import sys
from bisect import bisect_right
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

HEADER = "date,model,hydrostatic,wet,sigma,ah,bh,ch,aw,bw,cw,north,east,hydrostaticScale,wetScale"
ROW = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z,[a-z\d]{1,15}(,-?\d{1,30}(\.\d{1,30})?){13}", re.ASCII)


def mapping(s, a, b, c):
    return (1 + a / (1 + b / (1 + c))) / (s + a / (s + b / (s + c)))


class Epoch(NamedTuple):
    """The numbers for one time. Lengths are in the series' units: metres by default."""

    date: datetime
    model: str
    hydrostatic: float
    wet: float
    sigma: float
    ah: float
    bh: float
    ch: float
    aw: float
    bw: float
    cw: float
    north: float
    east: float
    hydrostatic_scale: float
    wet_scale: float

    def range_error(self, elevation, azimuth=None, climb=0.0):
        """The delay towards one satellite.

        The elevation is geometric, and the azimuth runs from north through east; both are in degrees. Without an
        azimuth, the delay is the mean over all directions. `climb` is the receiver's height above the series' place.
        """
        if not 3 <= elevation <= 90:
            raise ValueError(f"The elevation must be from 3 to 90 degrees, not {elevation}.")
        if not (math.isfinite(azimuth or 0) and math.isfinite(climb)):
            raise ValueError("The azimuth or the climb is not a usable number.")
        e = math.radians(elevation)
        s = math.sin(e)
        delay = self.hydrostatic * math.exp(-climb / self.hydrostatic_scale) * mapping(s, self.ah, self.bh, self.ch)
        delay += self.wet * math.exp(-climb / self.wet_scale) * mapping(s, self.aw, self.bw, self.cw)
        if azimuth is None:
            return delay
        a = math.radians(azimuth)
        return delay + (self.north * math.cos(a) + self.east * math.sin(a)) / (s * math.tan(e) + 0.0032)


def read_date(text):
    return datetime.fromisoformat(text.replace("Z", "+00:00"))


def read_row(line, number):
    fault = ValueError(f"Line {number} is not a date, a model and 13 numbers.")
    if not ROW.fullmatch(line):
        raise fault
    date, model, *numbers = line.split(",")
    try:
        epoch = Epoch(read_date(date), model, *map(float, numbers))
    except ValueError as error:
        raise fault from error
    if epoch.hydrostatic_scale <= 0 or epoch.wet_scale <= 0:
        raise fault
    return epoch


class Series:
    def __init__(self, csv):
        header, *lines = re.split(r"\r?\n", csv)
        if header != HEADER or not lines:
            raise ValueError("The first line is not the header of a series.")
        if lines.pop() != "":
            raise ValueError("The last line has no newline, so the series may be cut short.")
        self.epochs = [read_row(line, number) for number, line in enumerate(lines, 2)]
        self._dates = [epoch.date for epoch in self.epochs]
        if not self.epochs:
            raise ValueError("The series has no epochs.")
        if any(one >= following for one, following in zip(self._dates, self._dates[1:])):
            raise ValueError("The times are out of order.")

    def at(self, date):
        """Interpolates to a datetime that has a time zone. The model is that of the last epoch at or before it."""
        if date.tzinfo is None:
            raise ValueError("The time needs a time zone, such as UTC.")
        if not self._dates[0] <= date <= self._dates[-1]:
            raise ValueError("The time is outside the series.")
        index = bisect_right(self._dates, date) - 1
        before = self.epochs[index]
        if before.date == date:
            return before
        after = self.epochs[index + 1]
        share = (date - before.date) / (after.date - before.date)
        return Epoch(date, before.model, *(one + share * (other - one) for one, other in zip(before[2:], after[2:])))


if __name__ == "__main__":
    if not 4 <= len(sys.argv) <= 6:
        sys.exit("Usage: read_series.py FILE DATE ELEVATION [AZIMUTH [CLIMB]]")
    try:
        now = Series(Path(sys.argv[1]).read_text()).at(read_date(sys.argv[2]))
        print(f"{now.range_error(*map(float, sys.argv[3:])):.4f}")
    except (OSError, ValueError) as error:
        sys.exit(str(error))
