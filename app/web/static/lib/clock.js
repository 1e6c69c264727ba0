// A schedule's numeric instants in words, and the ticks of its time axis: on the shop's wall clock where it has one.

import { duration, number, UNITS } from "./format.js";
import { offsetsOf } from "./offsets.js";

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const MONTH = 30.5 * DAY;
const MONDAY = 4 * DAY; // the first one after the epoch
const STEPS = [
  ...[1, 5, 15, 30].flatMap((size) => [size * SECOND, size * MINUTE]),
  ...[1, 2, 3, 6, 12, 24, 168].map((size) => size * HOUR),
  ...[1, 3, 12, 60].map((size) => size * MONTH),
].sort((a, b) => a - b);

/**
 * `instant`, `due` and `length` put a time in words. `ticks(from, to, gap)` gives two tiers of
 * `{at, label}`: `minor`, at least `gap` apart, and `major`, the days or months that they lie in.
 * `toField` and `fromField` convert to and from a form's value, and `dayStart` finds where an instant's day begins.
 */
export function clockOf(schedule) {
  const [unit, symbol] = UNITS[schedule.time_unit];
  const clock = schedule.start_at ? wallClock(schedule, unit) : plainClock(symbol, DAY / unit);
  return { ...clock, length: (time) => duration(time * unit), second: SECOND / unit, hour: HOUR / unit, symbol };
}

function plainClock(symbol, dayLength) {
  const instant = (time) => `${number(time)} ${symbol}`;
  function ticks(from, to, gap) {
    const power = 10 ** Math.floor(Math.log10(gap));
    const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= gap);
    const first = Math.floor(from / step);
    const times = Array.from({ length: Math.ceil(to / step) - first + 1 }, (_, index) => (first + index) * step);
    return { major: [], minor: times.map((at) => ({ at, label: instant(at) })) };
  }
  return {
    name: "Time from the start",
    instant,
    ticks,
    due: instant,
    dayStart: (at) => Math.floor(at / dayLength) * dayLength,
    toField: (at) => String(Number(at.toFixed(6))),
    fromField: Number,
  };
}

function wallClock(schedule, unit) {
  const [origin, offsetAt] = [Date.parse(schedule.start_at), offsetsOf(schedule)];
  const wallOf = (ms) => ms + offsetAt(ms);
  function writer(options) {
    const { format } = new Intl.DateTimeFormat(undefined, { timeZone: "UTC", hourCycle: "h23", ...options });
    return (ms) => format(wallOf(ms));
  }
  const [time, date] = [
    { hour: "2-digit", minute: "2-digit" },
    { weekday: "short", day: "numeric", month: "short" },
  ];
  const seconds = unit === SECOND && { second: "2-digit" };
  const write = {
    instant: writer({ ...date, ...time, ...seconds }),
    instantAndYear: writer({ ...date, ...time, ...seconds, year: "numeric" }),
    second: writer({ ...time, second: "2-digit" }),
    minute: writer(time),
    day: writer({ weekday: "short", day: "numeric" }),
    date: writer({ ...date, year: "numeric" }),
    shortDate: writer(date),
    month: writer({ month: "short" }),
    monthOfYear: writer({ month: "long", year: "numeric" }),
    year: writer({ year: "numeric" }),
  };
  const epoch = (at) => origin + Math.round(at * unit);

  function tier(from, to, step, label, short) {
    const instants = (step < DAY ? roundTimes : dayStarts)(epoch(from), epoch(to), step, offsetAt);
    return instants.map((ms) => ({ at: (ms - origin) / unit, label: label(ms), short: short?.(ms) }));
  }

  function ticks(from, to, gap) {
    const step = STEPS.find((size) => size >= gap * unit) ?? STEPS.at(-1);
    const tiers = (minor, majorStep, ...major) => ({
      minor: tier(from, to, step, minor),
      major: tier(from, to, majorStep, ...major),
    });
    if (step < DAY) return tiers(step < MINUTE ? write.second : write.minute, DAY, write.date, write.day);
    if (step < MONTH) return tiers(write.day, MONTH, write.monthOfYear, write.month);
    return tiers(write.month, Math.max(step, 12 * MONTH), write.year);
  }

  const isNear = (at) => Math.abs(at * unit) < 5 * MONTH;
  const instant = (at) => (isNear(at) ? write.instant : write.instantAndYear)(epoch(at));
  const fromWall = (wall) => (instantOf(wall, offsetAt) - origin) / unit;
  const wallText = (at) => new Date(wallOf(epoch(at))).toISOString();
  const dayStart = (at) => fromWall(floorTo(wallOf(epoch(at)), DAY));
  const endsDay = (at) => epoch(dayStart(at)) === epoch(at);
  return {
    name: (schedule.time_zone ?? "UTC").replaceAll("_", " "),
    instant,
    ticks,
    dayStart,
    endsDay,
    // An order due on the 4th has until that day's end, which the clock calls the 5th.
    due: (at) => (endsDay(at) ? (isNear(at) ? write.shortDate : write.date)(epoch(at) - 1) : instant(at)),
    toField: (at) => wallText(at).slice(0, 16),
    fromField: (value) => fromWall(Date.parse(`${value}Z`)),
    timestamp: (at) => wallText(at).replace(/(\.000)?Z/, offsetText(offsetAt(epoch(at)))),
    fromTimestamp(stamp, isEnd) {
      const whole = stamp.length > 10 ? stamp : `${stamp}T${isEnd ? "24" : "00"}:00`;
      return /(Z|[+-]\d\d:\d\d)$/.test(whole) ? (Date.parse(whole) - origin) / unit : fromWall(Date.parse(`${whole}Z`));
    },
    now: () => (Date.now() - origin) / unit,
  };
}

const offsetText = (ms) => (ms < 0 ? "-" : "+") + new Date(Math.abs(ms)).toISOString().slice(11, 16);

/** When the wall clock first shows a time; for one that it skips, as long after the jump as it lies in the gap. */
function instantOf(wall, offsetAt) {
  const [before, after] = [wall - offsetAt(wall - DAY), wall - offsetAt(wall + DAY)];
  return [before, after].find((ms) => ms + offsetAt(ms) === wall) ?? before;
}

/** The instants at which the wall clock shows a round time: none in an hour that it skips, two in one that it repeats. */
function roundTimes(from, to, step, offsetAt) {
  return [...new Set([offsetAt(from), offsetAt(to)])].flatMap((offset) => {
    const first = floorTo(from + offset, step) - offset;
    const instants = Array.from({ length: (to - first) / step + 1 }, (_, index) => first + index * step);
    return instants.filter((ms) => offsetAt(ms) === offset);
  });
}

/** The instants at which days, weeks or months begin, from the last one before `from`. */
function dayStarts(from, to, step, offsetAt) {
  const found = [];
  let wall = floorTo(from + offsetAt(from), step);
  for (let ms = from; ms <= to; wall = floorTo(wall + 1.5 * step, step)) {
    ms = instantOf(wall, offsetAt);
    found.push(ms);
  }
  return found;
}

function floorTo(wall, step) {
  if (step < MONTH) return Math.floor((wall - MONDAY) / step) * step + MONDAY;
  const [date, months] = [new Date(wall), step / MONTH];
  const month = Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / months) * months;
  return Date.UTC(Math.floor(month / 12), month % 12);
}
