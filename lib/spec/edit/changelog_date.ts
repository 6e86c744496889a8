import { UsageError } from "../../base/mod.ts";

const DAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const DATE = /^(\w{3}) +(\w{3})( +)(\d\d?) +(?:(\d\d:\d\d:\d\d) +\S+ +)?(\d{4})(?=\s|$)/;

/** The present, or the time that `SOURCE_DATE_EPOCH` gives. */
export function currentTime(sourceDateEpoch?: string): Date {
  if (!sourceDateEpoch) return new Date();
  if (/^\d{1,11}$/.test(sourceDateEpoch)) return new Date(Number(sourceDateEpoch) * 1000);
  throw new UsageError(`SOURCE_DATE_EPOCH must be seconds since 1970, not "${sourceDateEpoch}"`);
}

/** The calendar day that a date in either of rpm's forms starts with, as UTC midnight. */
export function changelogDay(text: string): Date | undefined {
  const [, , monthName, , day, , year] = DATE.exec(text) ?? [];
  const month = MONTHS.indexOf(monthName);
  const date = new Date(Date.UTC(Number(year), month, Number(day)));
  return date.getUTCMonth() === month ? date : undefined;
}

/** Refuses a date that rpm would not read, and gives the right weekday where it is wrong. */
export function checkChangelogDate(text: string): { rightWeekday?: string } {
  const [whole, weekday, , , , time = "00:00:00"] = DATE.exec(text) ?? [];
  const day = changelogDay(text);
  if (
    whole !== text || !day || !DAYS.includes(weekday) || text.includes("%") ||
    !/^([01]\d|2[0-3]):[0-5]\d:[0-5]\d$/.test(time) || !isChangelogYear(day)
  ) {
    throw new UsageError(
      `"${text}" is not a changelog date. Write "Mon Jan 05 2026" or "Mon Jan 05 14:30:00 UTC 2026"`,
    );
  }
  const right = DAYS[day.getUTCDay()];
  return right === weekday ? {} : { rightWeekday: right };
}

/** rpm reads the years 1990 to 2999 only. */
export function isChangelogYear(date: Date): boolean {
  return date.getUTCFullYear() >= 1990 && date.getUTCFullYear() < 3000;
}

/**
 * A time in UTC, written as the `earlier` dates (newest first) are: with the time of day if the
 * newest has it, and padded like the newest whose day has one digit. `short` leaves the time out.
 */
export function formatChangelogDate(
  date: Date,
  { earlier = [], short = false }: { earlier?: string[]; short?: boolean } = {},
): string {
  const models = earlier.map((text) => DATE.exec(text)).filter((match) => match !== null);
  const [, , , gap, digits = "01"] = models.find((match) => Number(match[4]) < 10) ?? [];
  const padding = digits.length === 2 ? "0" : gap!.length > 1 ? " " : "";
  return [
    DAYS[date.getUTCDay()],
    MONTHS[date.getUTCMonth()],
    String(date.getUTCDate()).padStart(2, padding),
    ...!short && models[0]?.[5] ? [date.toISOString().slice(11, 19), "UTC"] : [],
    date.getUTCFullYear(),
  ].join(" ");
}
