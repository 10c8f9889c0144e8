"""When a line works, and so how working time maps to dates."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime, time
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dueline.base import checks
from dueline.base.errors import InputError
from dueline.base.units import SECONDS, checked_unit
from dueline.kernel_args.terms import TOLERANCE

Moments = NDArray[np.datetime64]  # to the second, on the shop's own clock
Period = tuple[datetime, datetime]
_Seconds = NDArray[np.int64]  # since 1970

_DAY, _WEEK = SECONDS["d"], SECONDS["wk"]
_A_MONDAY = 4 * _DAY
_FIRST, _LAST = np.array([datetime.min, datetime.max], "datetime64[s]").astype(np.int64).tolist()


class Shift(NamedTuple):
    """A weekly stretch of work, for a `Calendar`, which checks it.

    Args:
        weekday: The day on which it begins. Monday is 0.
        begin: The time of day at which it begins.
        end: When it ends. One that is no later than `begin` is on the next day.

    Example:
        >>> nights = [Shift(weekday, time(22), time(6)) for weekday in range(5)]
        >>> float(Calendar(datetime(2027, 3, 8), shifts=nights).to_working(datetime(2027, 3, 15)))
        40.0
    """

    weekday: int
    begin: time
    end: time


@dataclass(frozen=True)
class Calendar:
    """Working time: 0 at `start`, counted in `unit`, and standing still outside the shifts.

    Dates are on the shop's own clock, which knows no time zone or summer time: every day has 24 hours.

    Args:
        start: When time 0 is.
        unit: What times are counted in: "s", "min", "h", "d" or "wk".
        shifts: Each `Shift` of the week. They may overlap. With none, work goes on round the clock.
        closed: Dates on which no shift begins.
        downtime: Pairs of datetimes (begin, end) between which nothing runs, not even overtime.
        overtime: Such pairs between which work goes on, even on a closed date.

    Raises:
        InputError: An argument is wrong, or has a time zone.

    Example:
        >>> import dueline
        >>> days = [Shift(weekday, time(8), time(16)) for weekday in range(5)]
        >>> friday = Calendar(datetime(2027, 3, 12, 8), shifts=days, closed=[date(2027, 3, 15)])
        >>> problem = dueline.Problem([10], due=[datetime(2027, 3, 16, 9)], calendar=friday)
        >>> plan = dueline.evaluate(problem)
        >>> str(plan.dates("completion")[0]), plan.cost == 1
        ('2027-03-16T10:00:00', True)
    """

    start: datetime
    unit: str = "h"
    shifts: Iterable[Shift] = ()
    closed: Iterable[date] = ()
    _: KW_ONLY
    downtime: Iterable[Period] = ()
    overtime: Iterable[Period] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.start, datetime) or self.start.tzinfo is not None:
            raise InputError(f"start is {self.start!r}. Give a datetime with no time zone.")
        checked_unit(self.unit)
        vars(self).update(
            start=self.start.replace(microsecond=0),
            shifts=tuple(sorted(set(map(_checked_shift, checks.listed("shifts", self.shifts))))),
            closed=tuple(sorted(set(map(_checked_date, checks.listed("closed", self.closed))))),
            downtime=_checked_periods("downtime", self.downtime),
            overtime=_checked_periods("overtime", self.overtime),
        )

    def to_working(self, moments: ArrayLike | datetime | Iterable[datetime | None]) -> NDArray[np.float64]:
        """Return the working time from `start` to each moment: negative before it, and NaN for NaT.

        Args:
            moments: A datetime, or a list or array of them.

        Raises:
            InputError: One is no datetime, or has a time zone.

        Example:
            >>> mondays = Calendar(datetime(2027, 3, 8, 8), shifts=[Shift(0, time(8), time(16))])
            >>> mondays.to_working([datetime(2027, 3, 8, 9, 30), datetime(2027, 3, 10)]).tolist()
            [1.5, 8.0]
        """
        given = as_moments(checks.unmasked(moments))
        known = ~np.isnat(given)
        seconds = np.where(known, given.astype(np.int64), self._origin)
        if self._stops:
            span = seconds.min(initial=self._origin), seconds.max(initial=self._origin)
            worked = _worked(*self._stretches(*span), seconds, self._origin)
        else:
            worked = seconds - self._origin
        return np.where(known, worked / SECONDS[self.unit], np.nan)

    def to_datetimes(self, times: ArrayLike, *, ending: bool = False) -> Moments:
        """Return the moment of each working time, or NaT where it is past the years 1 to 9999.

        Args:
            times: Working times, in `unit`.
            ending: A break takes no working time, so one time stands for both its edges. That is the moment
                when work resumes, or with `ending` the moment when it stopped, as suits a completion.

        Example:
            >>> mondays = Calendar(datetime(2027, 3, 8, 8), shifts=[Shift(0, time(8), time(16))])
            >>> str(mondays.to_datetimes(8)), str(mondays.to_datetimes(8, ending=True))
            ('2027-03-15T08:00:00', '2027-03-08T16:00:00')
        """
        worked = np.rint(np.asarray(checks.unmasked(times), dtype=np.float64) * SECONDS[self.unit])
        known = np.abs(worked) <= _LAST - _FIRST
        seconds = np.where(known, worked, 0).astype(np.int64)
        seconds = self._reached(seconds, ending) if self._stops else seconds + self._origin
        known &= (seconds >= _FIRST) & (seconds <= _LAST)
        return np.where(known, seconds.astype("datetime64[s]"), np.datetime64("NaT", "s"))

    def on_clock(self, times: ArrayLike) -> NDArray[np.float64]:
        """Return the time on the clock, in `unit`, from `start` to where each amount of work ends.

        Args:
            times: Working times, in `unit`.

        Example:
            >>> mondays = Calendar(datetime(2027, 3, 8, 8), shifts=[Shift(0, time(8), time(16))])
            >>> mondays.on_clock([8, 9]).tolist()  # the ninth hour comes a week later
            [8.0, 169.0]
        """
        worked = np.asarray(times, dtype=np.float64)
        seconds = np.ceil(worked * SECONDS[self.unit] * (1 - TOLERANCE))  # a part of one may follow a break
        ends = self.to_datetimes(seconds / SECONDS[self.unit], ending=True)
        stopped = Calendar(self.start, self.unit).to_working(ends) - self.to_working(ends)
        return np.where(worked > 0, worked + stopped, 0)

    def breaks(self, first: datetime | np.datetime64, last: datetime | np.datetime64) -> Moments:
        """Return a row (begin, end) for each stretch in which nothing runs.

        Args:
            first, last: The period to look at. A break is cut to fit it.

        Raises:
            InputError: One is no datetime, or has a time zone.

        Example:
            >>> mondays = Calendar(datetime(2027, 3, 8, 8), shifts=[Shift(0, time(8), time(16))])
            >>> mondays.breaks(mondays.start, datetime(2027, 3, 9)).astype(str).tolist()
            [['2027-03-08T16:00:00', '2027-03-09T00:00:00']]
        """
        span = as_moments([first, last])
        if not self._stops or not span[0] < span[1]:
            return np.empty((0, 2), "datetime64[s]")
        low, high = span.astype(np.int64)
        begins, ends = self._stretches(low, high)
        gaps = np.column_stack([ends, np.append(begins[1:], high)]).clip(low, high)
        return gaps[gaps[:, 0] < gaps[:, 1]].astype("datetime64[s]")

    @property
    def _stops(self) -> bool:
        """Whether work ever stands still."""
        return bool(self.shifts or self.closed or self.downtime)

    @property
    def _origin(self) -> int:
        return int(np.datetime64(self.start, "s").astype(np.int64))

    def _pattern(self) -> tuple[_Seconds, _Seconds]:
        """Return when each of a week's shifts begins, from Monday midnight, and how long it lasts."""
        shifts = self.shifts or [Shift(weekday, time(), time()) for weekday in range(7)]
        weekday, begin, end = np.array([(day, _clock(begin), _clock(end)) for day, begin, end in shifts]).T
        return weekday * _DAY + begin, (end - begin - 1) % _DAY + 1

    def _stretches(self, low: int, high: int) -> tuple[_Seconds, _Seconds]:
        """Return the begins and ends of the unbroken stretches of work from before `low` to after `high`.

        The first is empty and lies before all others, so that every moment has a stretch behind it.
        """
        offsets, lengths = self._pattern()
        mondays = np.arange(low - (low - _A_MONDAY) % _WEEK - _WEEK, high + _WEEK, _WEEK)
        begins = (mondays[:, None] + offsets).ravel()
        ends = begins + np.tile(lengths, len(mondays))
        worked = ~np.isin(begins // _DAY, np.array(self.closed, "datetime64[D]").astype(np.int64))
        begins = np.append(mondays[0] - 1, begins[worked])
        ends = np.maximum.accumulate(np.append(mondays[0] - 1, ends[worked]))
        after_break = np.append(True, begins[1:] > ends[:-1])
        begins, ends = begins[after_break], ends[np.roll(after_break, -1)]
        return self._amended(begins, ends) if self.downtime or self.overtime else (begins, ends)

    def _amended(self, begins: _Seconds, ends: _Seconds) -> tuple[_Seconds, _Seconds]:
        """Return the stretches with the overtime put in, and the downtime taken out."""
        extra, lost = (_seconds(each).clip(begins[0] + 1) for each in (self.overtime, self.downtime))
        work = np.concatenate([np.column_stack([begins, ends])[1:], extra])
        edges = np.unique(np.concatenate([work, lost]))
        runs = _covered(edges, work) & ~_covered(edges, lost)
        changes = edges[np.diff(runs, prepend=False)]
        return np.append(begins[0], changes[::2]), np.append(ends[0], changes[1::2])

    def _reached(self, worked: _Seconds, ending: bool) -> _Seconds:
        """Return the moments at which `worked` seconds of work have passed since the start."""
        offsets, lengths = self._pattern()
        ends = np.maximum.accumulate(offsets + lengths)
        weekly = int(np.minimum(lengths, np.diff(ends, prepend=ends[-1] - _WEEK)).clip(0).sum())
        spare = len(tuple(self.closed)) + 2  # a closed date takes at most a week's work
        spare += int((np.diff(_seconds(self.downtime)) // _WEEK + 1).sum())
        low = self._origin - (math.ceil(-worked.min(initial=0) / weekly) + spare) * _WEEK
        high = self._origin + (math.ceil(worked.max(initial=0) / weekly) + spare) * _WEEK
        begins, ends = self._stretches(max(low, _FIRST - _WEEK), min(high, _LAST + _WEEK))
        by_end = _worked(begins, ends, ends, self._origin)
        # Nothing ends before the plan starts, so time 0 is always when work resumes.
        stretch = np.searchsorted(by_end, worked - (ending & (worked != 0)), side="right")
        inside = (stretch > 0) & (stretch < len(ends))
        stretch = stretch.clip(max=len(ends) - 1)
        reached: _Seconds = np.where(inside, ends[stretch] - (by_end[stretch] - worked), _LAST + 1)
        return reached


def _worked(begins: _Seconds, ends: _Seconds, moments: _Seconds, origin: int) -> _Seconds:
    """Return the seconds of work from `origin` to each moment."""
    by_end = np.cumsum(ends - begins)
    points = np.append(moments, origin)
    stretch = np.searchsorted(begins, points, side="right") - 1
    totals = by_end[stretch] - np.maximum(ends[stretch] - points, 0)
    worked: _Seconds = (totals[:-1] - totals[-1]).reshape(moments.shape)
    return worked


def _seconds(periods: Iterable[Period]) -> _Seconds:
    return np.array(periods, "datetime64[s]").astype(np.int64).reshape(-1, 2)


def _covered(moments: _Seconds, periods: _Seconds) -> NDArray[np.bool_]:
    """Return whether each moment lies in any of the periods, which hold their begins and not their ends."""
    begun, ended = (np.searchsorted(np.sort(side), moments, side="right") for side in periods.T)
    return np.greater(begun, ended)


def _clock(moment: time) -> int:
    return 3600 * moment.hour + 60 * moment.minute + moment.second


def is_no_date(value: object) -> bool:
    """Say whether this is pandas's NaT, which passes for a datetime. Like NaN, it differs from itself."""
    return isinstance(value, datetime) and value != value


def as_moments(values: object) -> Moments:
    try:
        given = np.asarray(values)
        if given.dtype == object:
            values = np.where(np.vectorize(is_no_date, [bool])(given), np.array(None), given)
        # NumPy would turn such a date into UTC, and the shop's clock may be hours from that.
        zoned = (
            [each for each in given.flat if getattr(each, "tzinfo", None)] if given.dtype == object else []
        )
        if not zoned:
            return np.array(values, dtype="datetime64[s]")
    except (ValueError, TypeError, OverflowError) as error:
        raise InputError(f"Not every value is a datetime: {error}.") from None
    raise InputError(f"{zoned[0]} has a time zone. Give the time on the shop's own clock, with none.")


def _checked_shift(shift: object) -> Shift:
    match shift:
        case [weekday, time(tzinfo=None) as begin, time(tzinfo=None) as end]:
            return Shift(checks.whole_number("A shift's weekday", weekday, 0, 6), begin, end)
    raise InputError(f"shifts holds {shift!r}. Give Shift(weekday, begin, end), with two datetime.time.")


def _checked_periods(field: str, periods: object) -> tuple[Period, ...]:
    def checked(period: object) -> Period:
        match period:
            case [datetime(tzinfo=None) as begin, datetime(tzinfo=None) as end]:
                if end <= begin:
                    raise InputError(f"{field} from {begin} to {end} does not end after it begins. Mend it.")
                return begin.replace(microsecond=0), end.replace(microsecond=0)
        raise InputError(f"{field} holds {period!r}. Give (begin, end): two datetimes with no time zone.")

    return tuple(sorted(set(map(checked, checks.listed(field, periods)))))


def _checked_date(day: object) -> date:
    if not isinstance(day, date):
        raise InputError(f"closed holds {day!r}. Give a datetime.date.")
    if isinstance(day, datetime) and day.time() != time():
        raise InputError(f"closed holds {day}, and only whole days can be closed. Give it as downtime.")
    return date(day.year, day.month, day.day)
