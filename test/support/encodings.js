const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);

export const ENCODINGS = [
  "UTF-8",
  "UTF-16",
  "UTF-16LE",
  "UTF-16BE",
  "US-ASCII",
  ...range(1, 16)
    .filter((n) => n !== 12)
    .map((n) => `ISO-8859-${n}`),
  ...range(1250, 1258).map((n) => `windows-${n}`),
  "Shift_JIS",
  "EUC-JP",
  "EUC-KR",
  "GBK",
  "GB18030",
  "Big5",
];

/** Every character of the Basic Multilingual Plane that XML allows, and some beyond it. */
export const EVERY_CHARACTER = `${[
  ...range(0x20, 0xd7ff),
  ...range(0xe000, 0xfffd),
  ...range(0x20000, 0x20400),
]
  .map((code) => String.fromCodePoint(code))
  .join("")}😀a\u0301\u05e9\u05c1`;
