// A schedule's numeric instants in words, and the ticks of its time axis: on the shop's wall clock where it has one.

import { duration, number } from "./format.js";

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const UNITS = { second: [SECOND, "s"], minute: [MINUTE, "min"], hour: [HOUR, "h"] };
const MONTH = 30.5 * DAY;
const MONDAY = 4 * DAY; // the first one after the epoch
const STEPS = [
  ...[1, 5, 15, 30].flatMap((size) => [size * SECOND, size * MINUTE]),
  ...[1, 2, 3, 6, 12, 24, 168].map((size) => size * HOUR),
  ...[1, 3, 12, 60].map((size) => size * MONTH),
].sort((a, b) => a - b);

/**
 * `instant` and `length` put a time in words. `ticks(from, to, gap)` gives two tiers of `{at, label}`: `minor`,
 * at least `gap` apart, and `major`, the days or months that they lie in.
 */
export function clockOf(schedule) {
  const [unit, symbol] = UNITS[schedule.time_unit];
  const clock = schedule.start_at
    ? wallClock(Date.parse(schedule.start_at), schedule.time_zone, unit)
    : plainClock(symbol);
  return { ...clock, length: (time) => duration(time * unit), second: SECOND / unit };
}

function plainClock(symbol) {
  const instant = (time) => `${number(time)} ${symbol}`;
  function ticks(from, to, gap) {
    const power = 10 ** Math.floor(Math.log10(gap));
    const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= gap);
    const first = Math.floor(from / step);
    const times = Array.from({ length: Math.ceil(to / step) - first + 1 }, (_, index) => (first + index) * step);
    return { major: [], minor: times.map((at) => ({ at, label: instant(at) })) };
  }
  return { name: "Time from the start", instant, ticks };
}

function wallClock(origin, zone, unit) {
  const timeZone = isKnown(zone) ? zone : "UTC";
  const writer = (options) => new Intl.DateTimeFormat(undefined, { timeZone, hourCycle: "h23", ...options }).format;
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
    month: writer({ month: "short" }),
    monthOfYear: writer({ month: "long", year: "numeric" }),
    year: writer({ year: "numeric" }),
  };
  const offsetAt = offsetIn(timeZone);
  const epoch = (at) => origin + Math.round(at * unit);

  function tier(from, to, step, label) {
    const instants = (step < DAY ? roundTimes : dayStarts)(epoch(from), epoch(to), step, offsetAt);
    return instants.map((ms) => ({ at: (ms - origin) / unit, label: label(ms) }));
  }

  function ticks(from, to, gap) {
    const step = STEPS.find((size) => size >= gap * unit) ?? STEPS.at(-1);
    const tiers = (minor, majorStep, major) => ({
      minor: tier(from, to, step, minor),
      major: tier(from, to, majorStep, major),
    });
    if (step < DAY) return tiers(step < MINUTE ? write.second : write.minute, DAY, write.date);
    if (step < MONTH) return tiers(write.day, MONTH, write.monthOfYear);
    return tiers(write.month, Math.max(step, 12 * MONTH), write.year);
  }

  const instant = (at) => (Math.abs(at * unit) < 5 * MONTH ? write.instant : write.instantAndYear)(epoch(at));
  return { name: timeZone.replaceAll("_", " "), instant, ticks };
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
    ms = wall - offsetAt(wall - offsetAt(ms));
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

function offsetIn(timeZone) {
  const { format } = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  return (ms) => {
    const [, sign, hours, minutes] = format(ms).match(/GMT([+-])(\d\d):(\d\d)/) ?? [, "+", 0, 0];
    return Number(`${sign}1`) * (hours * HOUR + minutes * MINUTE);
  };
}

/** An old browser may lack a zone that the service knows. */
function isKnown(timeZone) {
  try {
    return Boolean(timeZone && new Intl.DateTimeFormat("en", { timeZone }));
  } catch {
    return false;
  }
}
