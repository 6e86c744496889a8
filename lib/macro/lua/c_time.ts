/** C's `struct tm`: second, minute, hour, day, month, year, weekday, day of year, DST, offset. */
export type Tm = Int32Array;

const DAY_MS = 86_400_000;
const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";
const MONTHS =
  "January February March April May June July August September October November December";
const SHORTHANDS: Record<string, string> = {
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  h: "%b",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  T: "%H:%M:%S",
  x: "%m/%d/%y",
  X: "%H:%M:%S",
};

/** `gmtime` and `localtime`. */
export function fillTm(tm: Tm, seconds: number, local: boolean): void {
  const offset = local ? -60 * new Date(seconds * 1000).getTimezoneOffset() : 0;
  const date = new Date((seconds + offset) * 1000);
  const year = date.getUTCFullYear();
  const standard = Math.min(...[0, 6].map((m) => -60 * new Date(year, m).getTimezoneOffset()));
  tm.set([date.getUTCSeconds(), date.getUTCMinutes(), date.getUTCHours(), date.getUTCDate()]);
  const dayOfYear = Math.floor((date.getTime() - Date.UTC(year, 0)) / DAY_MS);
  const summer = Number(local && offset > standard);
  tm.set([date.getUTCMonth(), year - 1900, date.getUTCDay(), dayOfYear, summer, offset], 4);
}

/** `mktime`. */
export function makeTime(tm: Tm): number {
  const seconds = new Date(tm[5] + 1900, tm[4], tm[3], tm[2], tm[1], tm[0]).getTime() / 1000;
  if (Number.isNaN(seconds)) return -1;
  fillTm(tm, seconds, true);
  return seconds;
}

/** `strftime` in the C locale. */
export function formatTime(format: string, tm: Tm): string {
  const [second, minute, hour, day, month, , weekday, dayOfYear, , offset] = tm;
  const year = tm[5] + 1900;
  const pad = (value: number, width = 2, fill = "0") =>
    String(Math.floor(value)).padStart(width, fill);
  const sinceMonday = (weekday + 6) % 7;
  const thursday = new Date(Date.UTC(year, month, day - sinceMonday + 3));
  const isoYear = thursday.getUTCFullYear();
  const minutes = Math.abs(offset) / 60;
  const zone = (offset < 0 ? "-" : "+") + pad(minutes / 60) + pad(minutes % 60);
  const fields: Record<string, string | number> = {
    a: DAYS.split(" ")[weekday].slice(0, 3),
    A: DAYS.split(" ")[weekday],
    b: MONTHS.split(" ")[month].slice(0, 3),
    B: MONTHS.split(" ")[month],
    C: pad(year / 100),
    d: pad(day),
    e: pad(day, 2, " "),
    g: pad(isoYear % 100),
    G: isoYear,
    H: pad(hour),
    I: pad(hour % 12 || 12),
    j: pad(dayOfYear + 1, 3),
    m: pad(month + 1),
    M: pad(minute),
    n: "\n",
    p: hour < 12 ? "AM" : "PM",
    S: pad(second),
    t: "\t",
    u: sinceMonday + 1,
    U: pad((dayOfYear + 7 - weekday) / 7),
    V: pad((thursday.getTime() - Date.UTC(isoYear, 0)) / DAY_MS / 7 + 1),
    w: weekday,
    W: pad((dayOfYear + 7 - sinceMonday) / 7),
    y: pad(year % 100),
    Y: year,
    z: zone,
    Z: offset === 0 ? "UTC" : zone,
    "%": "%",
  };
  return format.replace(
    /%[EO]?(.)/g,
    (all, key: string) =>
      key in SHORTHANDS ? formatTime(SHORTHANDS[key], tm) : String(fields[key] ?? all),
  );
}
