// The text of a cell's value. The sections named are those of ECMA-376, part 1.

const DAY = 86_400_000;
/** 1 January 1970 as a serial number, in the two date systems of 18.17.4.1. */
const SERIAL_1970 = 25_569;
const SERIAL_1970_FROM_1904 = 24_107;
/** The first system has a 29 February 1900, which there never was. */
const FALSE_LEAP_DAY = 60;
/** The built-in formats of 18.8.30 that show a date or a time, with those of East Asia and Thailand. */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

export function isDateFormat(id: number, code: string | undefined): boolean {
  if (code === undefined) return DATE_FORMATS.some(([first, last]) => id >= first && id <= last);
  // Literals, colours, conditions and locales say nothing. [h] is a count of hours.
  const marks = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+])[^\]]*]|general/gi, '');
  return marks
    .split(';')
    .some((section) => /[dmyhs]/i.test(section) && !/[0#?]/.test(section.replace(/(?<=s]?)[.,]0+/gi, '')));
}

function textOfMoment(milliseconds: number): string | undefined {
  const date = new Date(milliseconds);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
}

/** A serial number cannot hold most times exactly, so it is rounded to the millisecond. Below 1 it is a time of day. */
export function textOfSerial(value: string, is1904: boolean): string {
  const serial = Number(value);
  if (serial >= 0 && serial < 1)
    return new Date(Math.round(serial * DAY)).toISOString().replace(/^.*T|(\.000)?Z$/g, '');
  const days = is1904 ? serial - SERIAL_1970_FROM_1904 : serial - SERIAL_1970 + Number(serial < FALSE_LEAP_DAY);
  return textOfMoment(Math.round(days * DAY)) ?? value;
}

/** A cell of the type d. Without a zone it is UTC, as every time here is. */
export function textOfIsoDate(value: string): string {
  return textOfMoment(Date.parse(/T[\d:.]+$/.test(value) ? `${value}Z` : value)) ?? value;
}

/** The shortest text of the number, so that 2.5499999999999998 is 2.55. A whole number keeps all its digits. */
export function textOfNumber(value: string): string {
  return (
    /^-?[1-9]\d{15,}(?=(\.0*)?$)/.exec(value)?.[0] ?? (Number.isNaN(Number(value)) ? value : String(Number(value)))
  );
}

/** 22.9.2.19: what XML cannot hold is written as _xHHHH_. */
export function textOfString(value: string): string {
  const text = value.includes('_x')
    ? value.replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
    : value;
  return text.trim();
}
