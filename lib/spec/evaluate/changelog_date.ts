const MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";
const WEEKDAYS = "SunMonTueWedThuFriSat";
const DATE =
  /^[ \t]*(Sun|Mon|Tue|Wed|Thu|Fri|Sat)[ \t]+([A-Z][a-z]{2})[ \t]+(\d+)[ \t]+(?:(\d+):(\d+):(\d+)[ \t]+(\S+)[ \t]+)?(\d+)(?=[ \t]|$)/;
/** The abbreviations that the time zone database has as zones. Any other counts as UTC. */
const ZONES = /\/|^(CET|EET|MET|WET|EST|MST|HST|EST5EDT|CST6CDT|MST7MDT|PST8PDT)$/;

/** The date at the start of a changelog heading. */
export interface ChangelogDate {
  /** Seconds since the epoch. */
  time: number;
  /** How many characters it takes. */
  length: number;
  /** Whether the weekday is that date's. */
  consistent: boolean;
}

function inZone(local: number, zone: string): number {
  const posix = /^[A-Za-z]{3,}([+-]?)(\d+)(?::(\d+))?$/.exec(zone);
  if (posix) {
    const minutes = Math.min(+posix[2], 24) * 60 + Math.min(+(posix[3] ?? 0), 59);
    return local + Number(`${posix[1]}1`) * minutes * 60;
  }
  if (!ZONES.test(zone)) return local;
  try {
    return Temporal.Instant.fromEpochMilliseconds(local * 1000).toZonedDateTimeISO("UTC")
      .toPlainDateTime().toZonedDateTime(zone).epochMilliseconds / 1000;
  } catch {
    return local;
  }
}

/** Reads `Mon Jan 01 2024` (noon UTC) or `Mon Jan 01 10:11:12 CET 2024` after the `*`. */
export function parseChangelogDate(text: string): ChangelogDate | undefined {
  const match = DATE.exec(text);
  if (!match) return undefined;
  const month = MONTHS.indexOf(match[2]) / 3, day = +match[3], year = +match[8];
  const hour = +(match[4] ?? 12), minute = +(match[5] ?? 0), second = +(match[6] ?? 0);
  if (month < 0 || year < 1990 || year >= 3000 || hour > 23 || minute > 59 || second > 59) return;
  const local = Date.UTC(year, month, day, hour, minute, second) / 1000;
  if (day < 1 || day > 31 || (day > 28 && local * 1000 >= Date.UTC(year, month + 1, 1))) {
    return undefined;
  }
  return {
    time: match[7] === undefined ? local : inZone(local, match[7]),
    length: match[0].length,
    consistent: WEEKDAYS.indexOf(match[1]) / 3 === (Math.floor(local / 86400) + 4) % 7,
  };
}
