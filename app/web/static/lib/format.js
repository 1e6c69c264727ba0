// Numbers as the reader's locale writes them.

const digits = (minimumFractionDigits, maximumFractionDigits, style) =>
  new Intl.NumberFormat(undefined, { minimumFractionDigits, maximumFractionDigits, style }).format;
const orDash = (format) => (value) => (value === undefined ? "–" : format(value));

export const number = orDash(digits(0, 3));
/** A quantity of a material, which may be a small fraction of its unit. */
export const amount = orDash(new Intl.NumberFormat(undefined, { maximumSignificantDigits: 12 }).format);
export const money = orDash(digits(2, 2));
export const percent = orDash(digits(1, 1, "percent"));
/** Each time unit of a request: its milliseconds, and its symbol. */
export const UNITS = { second: [1000, "s"], minute: [60_000, "min"], hour: [3_600_000, "h"] };
export const COSTS = ["Tardiness", "Earliness", "Holding", "Setup", "Transfer", "Run"];
export const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
/** The first few names, and how many more there are. */
export const some = (names, most) =>
  names.slice(0, most).join(", ") + (names.length > most ? ` and ${number(names.length - most)} more` : "");
export const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);

/** A length of time in its two largest units. Hours, not days: a day might be read as a working day. */
export function duration(ms) {
  if (ms < 60_000) return `${digits(0, ms < 1000 ? 3 : 1)(ms / 1000)} s`;
  const [large, small, smallMs] = ms < 3_599_500 ? ["min", "s", 1000] : ["h", "min", 60_000];
  const parts = Math.round(ms / smallMs);
  return `${number(Math.floor(parts / 60))} ${large}` + (parts % 60 ? ` ${parts % 60} ${small}` : "");
}

/** When something happened on the server, on the reader's own clock. */
export const moment = (timestamp) =>
  new Date(timestamp).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
