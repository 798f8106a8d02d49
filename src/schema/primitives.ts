import { base64, decimal } from "../tree/values.ts";
import { isNCName, splitExpandedName } from "../xml/names.ts";
import type { SimpleType } from "./table.ts";

/** How the values of one of XSD's primitive types are written, read and compared. */
export interface Primitive {
  /** The type of the prop in generated code. */
  readonly typeScript: string;
  /** What a prop has to be, for error messages. */
  readonly expected: string;
  readonly readsNumbers?: true;
  /** The ways to write a value, best first. None if it is of the wrong kind. */
  spell(value: unknown): string[];
  isValid(text: string): boolean;
  read(text: string): unknown;
  /** Negative, zero or positive; NaN if they differ and have no order. */
  compare(a: string, b: string): number;
  length?(text: string): number;
}

const asString = (value: unknown): string[] => (typeof value === "string" ? [value] : []);
const byEquality = (a: unknown, b: unknown): number => (a === b ? 0 : Number.NaN);
const isDate = (value: unknown): value is Date =>
  Object.prototype.toString.call(value) === "[object Date]" && !Number.isNaN(Number(value));

const string: Primitive = {
  typeScript: "string",
  expected: "a string",
  spell: asString,
  isValid: () => true,
  read: (text) => text,
  compare: byEquality,
  length: (text) => [...text].length,
};

/** What escaping cannot mend (Datatypes §3.2.17): a bad scheme, a stray %, or a second #. */
const NOT_A_URI = /^(?![A-Za-z][A-Za-z\d+.-]*:)[^/?#:]*:|%(?![\dA-Fa-f]{2})|#.*#/s;

const anyUri: Primitive = {
  ...string,
  expected: "a URI",
  spell: (value) => asString(value instanceof URL ? value.href : value),
  isValid: (text) => !NOT_A_URI.test(text),
};

const boolean: Primitive = {
  typeScript: "boolean",
  expected: "true or false",
  spell: (value) => (typeof value === "boolean" ? [`${value}`, `${Number(value)}`] : []),
  isValid: (text) => /^(true|false|1|0)$/.test(text),
  read: (text) => text === "true" || text === "1",
  compare: (a, b) => byEquality(boolean.read(a), boolean.read(b)),
};

/** A decimal's digits before and after the point, without the zeros that do not count. */
export function digitsOf(text: string): [whole: string, fraction: string] {
  const [whole = "", fraction = ""] = text.replace(/^[+-]?0*/, "").split(".");
  let end = fraction.length;
  while (fraction[end - 1] === "0") end--;
  return [whole, fraction.slice(0, end)];
}

function compareDecimals(a: string, b: string): number {
  if (a.length < 16 && b.length < 16) return Number(a) - Number(b);
  const places = Math.max(digitsOf(a)[1].length, digitsOf(b)[1].length);
  const scaled = (text: string): bigint => {
    const [whole, fraction] = digitsOf(text);
    return BigInt(whole + fraction.padEnd(places, "0")) * (text[0] === "-" ? -1n : 1n);
  };
  return Number(scaled(a) - scaled(b));
}

const decimalType: Primitive = {
  typeScript: "xs.Decimal",
  expected: "a number, or its digits as a string",
  spell: (value) =>
    Number.isFinite(value)
      ? [decimal(value as number)]
      : typeof value === "bigint"
        ? [`${value}`]
        : asString(value),
  isValid: (text) => /^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(text),
  read: (text) => text,
  compare: compareDecimals,
};

const integer: Primitive = {
  typeScript: "xs.Integer",
  readsNumbers: true,
  expected: "a whole number, as a bigint if it is beyond 2^53",
  spell: (value) => (Number.isSafeInteger(value) || typeof value === "bigint" ? [`${value}`] : []),
  isValid: (text) => /^[+-]?\d+$/.test(text),
  read: (text) => (Number.isSafeInteger(Number(text)) ? Number(text) + 0 : BigInt(text)),
  compare: compareDecimals,
};

const readFloat = (text: string): number => Number(text.replace("INF", "Infinity"));

const float: Primitive = {
  typeScript: "number",
  readsNumbers: true,
  expected: "a number",
  spell: (value) =>
    typeof value === "number"
      ? [Object.is(value, -0) ? "-0" : `${value}`.replace("Infinity", "INF")]
      : [],
  isValid: (text) => /^([+-]?(\d+(\.\d*)?|\.\d+)([Ee][+-]?\d+)?|-?INF|NaN)$/.test(text),
  read: readFloat,
  compare: (a, b) => (a === b ? 0 : readFloat(a) - readFloat(b)),
};

const PARTS = {
  Y: "(?<year>-?(?!0000)(?:[1-9]\\d{4,}|\\d{4}))",
  M: "(?<month>0[1-9]|1[0-2])",
  D: "(?<day>0[1-9]|[12]\\d|3[01])",
  h: "(?<time>(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)",
};

/** Dates and times stay strings, so that the zone or its absence is kept. */
function temporal(form: string, example: string, fromDate?: (iso: string) => string[]): Primitive {
  const source = form.replace(/[YMDh]/g, (part) => PARTS[part as keyof typeof PARTS]);
  const pattern = new RegExp(`^${source}(?<zone>Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?$`);
  const seconds = (clock: string): number =>
    clock.split(":").reduce((sum, part, i) => sum + Number(part) * 60 ** (2 - i), 0);
  /** In seconds, with a missing zone taken as UTC; NaN if there is no such time. */
  const instant = (text: string): number => {
    const groups = pattern.exec(text)?.groups;
    if (!groups) return Number.NaN;
    const { year = 2000, month = 1, day = 1, time = "0", zone = "Z" } = groups;
    const date = new Date(0);
    date.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
    const offset = zone === "Z" ? 0 : seconds(zone.slice(1)) * (zone[0] === "-" ? -1 : 1);
    return date.getUTCDate() === Number(day)
      ? Number(date) / 1000 + seconds(time) - offset
      : Number.NaN;
  };
  return {
    typeScript: fromDate ? "xs.DateTime" : "string",
    expected: `a string such as ${example}`,
    spell: (value) => (fromDate && isDate(value) ? fromDate(value.toISOString()) : asString(value)),
    isValid: (text) => !Number.isNaN(instant(text)),
    read: (text) => text,
    compare: (a, b) => instant(a) - instant(b),
  };
}

const DURATION =
  /^-?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

/** With years and months of average length. */
function secondsIn(duration: string): number {
  const parts = DURATION.exec(duration) ?? [];
  const total = [31_556_952, 2_629_746, 86_400, 3600, 60, 1].reduce(
    (sum, size, i) => sum + size * Number(parts[i + 1] ?? 0),
    0,
  );
  return duration[0] === "-" ? -total : total;
}

function binary(
  encode: (bytes: Uint8Array) => string[],
  isValid: Primitive["isValid"],
  read: (text: string) => Uint8Array,
): Primitive {
  return {
    typeScript: "xs.Binary",
    expected: "a Uint8Array",
    spell: (value) =>
      Object.prototype.toString.call(value) === "[object Uint8Array]"
        ? encode(value as Uint8Array)
        : [],
    isValid,
    read,
    compare: (a, b) => byEquality(read(a).join(), read(b).join()),
    length: (text) => read(text).length,
  };
}

const base64Binary = binary(
  (bytes) => [base64(bytes)],
  (text) => /^[A-Za-z\d+/ ]*(= ?){0,2}$/.test(text) && text.replaceAll(" ", "").length % 4 === 0,
  (text) => {
    const characters = atob(text);
    return new Uint8Array(characters.length).map((_, i) => characters.charCodeAt(i));
  },
);

const hexBinary = binary(
  (bytes) => {
    const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
    return [digits.toUpperCase(), digits];
  },
  (text) => /^[\da-f]*$/i.test(text) && text.length % 2 === 0,
  (text) => Uint8Array.from(text.match(/../g) ?? [], (pair) => Number(`0x${pair}`)),
);

/** Held as `{uri}local`. The prefix is found when it is written, and resolved when it is read. */
export const qname: Primitive = {
  ...string,
  expected: "a name, or {uri}name",
  isValid: (text) => isNCName(splitExpandedName(text)[1]),
  length: undefined,
};

export const PRIMITIVES: Readonly<Record<string, Primitive>> = {
  "xs:anySimpleType": string,
  "xs:string": string,
  "xs:anyURI": anyUri,
  "xs:boolean": boolean,
  "xs:decimal": decimalType,
  "xs:integer": integer,
  "xs:float": float,
  "xs:double": float,
  "xs:dateTime": temporal("Y-M-DTh", '"2024-01-02T03:04:05+01:00", or a Date', (iso) => [
    iso.replace(".000Z", "Z"),
    iso,
  ]),
  // Which day any other Date falls on depends on a zone that we would have to guess.
  "xs:date": temporal("Y-M-D", '"2024-01-02", or a Date at midnight UTC', (iso) =>
    iso.endsWith("T00:00:00.000Z") ? [iso.slice(0, 10)] : [],
  ),
  "xs:time": temporal("h", '"03:04:05"'),
  "xs:gYearMonth": temporal("Y-M", '"2024-01"'),
  "xs:gYear": temporal("Y", '"2024"'),
  "xs:gMonthDay": temporal("--M-D", '"--01-02"'),
  "xs:gMonth": temporal("--M", '"--01"'),
  "xs:gDay": temporal("---D", '"---02"'),
  "xs:duration": {
    ...string,
    expected: 'a string such as "PT1H30M"',
    isValid: (text) => DURATION.test(text),
    compare: (a, b) => secondsIn(a) - secondsIn(b),
  },
  "xs:base64Binary": base64Binary,
  "xs:hexBinary": hexBinary,
  "xs:QName": qname,
  "xs:NOTATION": qname,
};

const signed = (bits: bigint): SimpleType => ({
  base: "xs:integer",
  minInclusive: `${-(2n ** (bits - 1n))}`,
  maxInclusive: `${2n ** (bits - 1n) - 1n}`,
});
const unsigned = (bits: bigint): SimpleType => ({
  base: "xs:integer",
  minInclusive: "0",
  maxInclusive: `${2n ** bits - 1n}`,
});
const listOf = (list: string): SimpleType => ({ base: { list }, minLength: 1 });

/** XSD's other built-in types (Datatypes §3.3). */
export const DERIVED: Readonly<Record<string, SimpleType>> = {
  "xs:normalizedString": { base: "xs:string", whiteSpace: "replace" },
  "xs:token": { base: "xs:string", whiteSpace: "collapse" },
  "xs:language": { base: "xs:token", pattern: "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*" },
  "xs:NMTOKEN": { base: "xs:token", pattern: "\\c+" },
  "xs:Name": { base: "xs:token", pattern: "\\i\\c*" },
  "xs:NCName": { base: "xs:token", pattern: "[\\i-[:]][\\c-[:]]*" },
  "xs:ID": { base: "xs:NCName" },
  "xs:IDREF": { base: "xs:NCName" },
  "xs:ENTITY": { base: "xs:NCName" },
  "xs:NMTOKENS": listOf("xs:NMTOKEN"),
  "xs:IDREFS": listOf("xs:IDREF"),
  "xs:ENTITIES": listOf("xs:ENTITY"),
  "xs:nonPositiveInteger": { base: "xs:integer", maxInclusive: "0" },
  "xs:negativeInteger": { base: "xs:integer", maxInclusive: "-1" },
  "xs:nonNegativeInteger": { base: "xs:integer", minInclusive: "0" },
  "xs:positiveInteger": { base: "xs:integer", minInclusive: "1" },
  "xs:long": signed(64n),
  "xs:int": signed(32n),
  "xs:short": signed(16n),
  "xs:byte": signed(8n),
  "xs:unsignedLong": unsigned(64n),
  "xs:unsignedInt": unsigned(32n),
  "xs:unsignedShort": unsigned(16n),
  "xs:unsignedByte": unsigned(8n),
};
