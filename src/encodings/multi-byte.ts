import { createMultibyteDecoder, createMultibyteEncoder } from "@exodus/bytes/multi-byte.js";
import type { Encoding } from "../serializer/encoding.ts";

/**
 * The web's tables include vendors' extensions, which other decoders refuse or read differently.
 * These are the byte sequences, in hexadecimal, on which glibc or Python disagrees with them.
 */
export const DISPUTED = {
  Shift_JIS: "5c 7e 80 8160-8161 817c 8191-8192 81ca 8740-8799 fa40-fc4b",
  "EUC-JP": "a1c1-a1c2 a1dd a1f1-a1f2 a2cc ada1-adf9 f9a1-fcfe",
  "EUC-KR": "a4d4",
  GBK: "80 a6d9-a6df a6ec-a6ed a6f3 a8bc a8bf a989-a995 fe50-fefe",
  GB18030: "a6d9-a6df a6ec-a6ed a6f3 a8bc fe59 fe61 fe66-fe67 fe6d fe7e fe90 fea0",
  Big5: "a145 a14e a1c2 a1e3 a1f2-a1f3 a241-a242 a244 a246-a247 a3c0-a3e1 c6a1-c8fe f9d6-fefe",
};

type Support = "none" | "disputed" | "portable";

export function multiByte(name: keyof typeof DISPUTED): Encoding {
  const encode = (text: string) => createMultibyteEncoder(name.toLowerCase())(text);
  const ranges = DISPUTED[name]
    .split(" ")
    .map((range) => range.split("-").map((hex) => Number(`0x${hex}`)));
  const known = new Map<number, Support>();

  function supportFor(code: number): Support {
    const character = String.fromCodePoint(code);
    let bytes: Uint8Array;
    try {
      bytes = encode(character);
      // Some characters, such as U+00A5 in Shift_JIS, are encoded as a look-alike.
      if (createMultibyteDecoder(name.toLowerCase())(bytes) !== character) return "none";
    } catch {
      return "none";
    }
    const value = bytes.reduce((sum, byte) => sum * 256 + byte, 0);
    const disputed =
      ranges.some(([from = 0, to = from]) => value >= from && value <= to) ||
      (code >= 0xe000 && code <= 0xf8ff) || // private use
      (name === "EUC-KR" && code > 0x7f && bytes.some((byte) => byte < 0xa1)); // code page 949
    return disputed ? "disputed" : "portable";
  }

  return {
    name,
    encode,
    canEncode(code, portable) {
      const support = known.get(code) ?? supportFor(code);
      if (code <= 0xffff) known.set(code, support);
      return support === "portable" || (support === "disputed" && !portable);
    },
  };
}
