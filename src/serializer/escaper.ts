import { codePoint, failOnCharacter, isChar, unicodeName } from "../xml/characters.ts";
import { fail } from "../xml/error.ts";
import type { Encoding } from "./encoding.ts";
import type { Settings } from "./options.ts";

// One scan finds both what has to be escaped and what is forbidden. Most strings have neither.
const IN_TEXT = /[\0-\x08\v-\x1f&<>\ud800-\udfff\ufffe\uffff]/g;
const IN_ATTRIBUTE = /[\0-\x1f"&<>\ud800-\udfff\ufffe\uffff]/g;
// Without the g flag, the test of a short string takes a third less time.
const TEXT_TEST = /* @__PURE__ */ new RegExp(IN_TEXT.source);
const ATTRIBUTE_TEST = /* @__PURE__ */ new RegExp(IN_ATTRIBUTE.source);
// Shift_JIS is unsure even of the backslash and the tilde.
const BEYOND_ASCII = /[^ !#-%'-;=?-[\]-}]/g;
const UNSURE = /[^\t\n -[\]-}]/gu;
const ANY = /./gs;

/** What a context writes for the characters that are special in it, by character code. */
export type Replacements = readonly (string | undefined)[];

export function replacements(byCharacter: Record<string, string>): Replacements {
  return Array.from({ length: 0x40 }, (_, code) => byCharacter[String.fromCharCode(code)]);
}

// ">" is always escaped, so that no two pieces of text can add up to "]]>".
const MARKUP = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;" };
const TEXT = replacements(MARKUP);
// A parser turns literal tabs and line breaks in an attribute into spaces (XML §3.3.3).
const ATTRIBUTE = replacements({ ...MARKUP, '"': "&quot;", "\t": "&#9;", "\n": "&#10;" });
const NONE = replacements({});

/** Writes text so that a parser reads back the same characters. */
export class Escaper {
  private readonly settings: Settings;
  private readonly canEncode: Encoding["canEncode"];
  private readonly named: Map<number, string> | undefined;
  /** A wider search than usual, where options make more characters special. */
  private readonly wide: RegExp | undefined;

  constructor(settings: Settings, { canEncode }: Encoding) {
    this.settings = settings;
    this.canEncode = canEncode;
    const entities = settings.entities && Object.entries(settings.entities);
    if (entities?.length && settings.escape) {
      this.named = new Map(entities.map(([name, text]) => [codePoint(text), `&${name};`]));
      this.wide = ANY;
    } else if (canEncode || settings.escape === "ascii" || settings.version === "1.1") {
      this.wide = BEYOND_ASCII;
    }
  }

  text(text: string): string {
    if (this.wide === undefined && !TEXT_TEST.test(text)) return text;
    return this.escape(text, this.wide ?? IN_TEXT, TEXT, undefined);
  }

  attribute(value: string, name: string, table: Replacements = ATTRIBUTE): string {
    if (this.wide === undefined && !ATTRIBUTE_TEST.test(value)) return value;
    return this.escape(value, this.wide ?? IN_ATTRIBUTE, table, name);
  }

  /** CDATA sections for checked text, with references between them for what they cannot hold. */
  cdata(text: string): string {
    const section = (part: string): string =>
      `<![CDATA[${part.replaceAll("]]>", "]]]]><![CDATA[>")}]]>`;
    let written = "";
    let start = 0;
    if (this.wide || text.includes("\r")) {
      for (const { 0: character, index } of text.matchAll(UNSURE)) {
        const code = codePoint(character);
        if (code !== 13 && !this.needsReference(code)) continue;
        written += `${index > start ? section(text.slice(start, index)) : ""}&#${code};`;
        start = index + character.length;
      }
    }
    return start > 0 && start === text.length ? written : written + section(text.slice(start));
  }

  /** Unchecked text, with references only for what the encoding lacks. */
  raw(text: string): string {
    if (!this.canEncode) return text;
    return text.replace(UNSURE, (found) =>
      this.lacks(codePoint(found)) ? `&#${codePoint(found)};` : found,
    );
  }

  /** Checks text that stands where there are no references. */
  literal(text: string, where: string): string {
    if (!this.canEncode) return text;
    for (const found of text.match(UNSURE) ?? []) {
      if (this.lacks(codePoint(found))) this.failToEncode(codePoint(found), where);
    }
    return text;
  }

  private escape(text: string, search: RegExp, table: Replacements, attribute?: string): string {
    search.lastIndex = 0;
    if (!search.test(text)) return text;
    if (!this.settings.escape) table = NONE;
    let written = "";
    let start = 0;
    do {
      const index = search.lastIndex - 1;
      const code = text.codePointAt(index) as number;
      if (code > 0xffff) search.lastIndex++;
      const replacement = this.replace(code, table, attribute);
      if (replacement === undefined) continue;
      written += text.slice(start, index) + replacement;
      start = search.lastIndex;
    } while (search.test(text));
    return written + text.slice(start);
  }

  private replace(code: number, table: Replacements, attribute?: string): string | undefined {
    const usual = code < 0x40 ? table[code] : undefined;
    if (usual !== undefined && this.named === undefined) return usual;
    if (!isChar(code, this.settings.version)) {
      failOnCharacter(code, attribute ? `the attribute ${attribute}` : "text");
    }
    // An entity for a tab or a line break would be normalized just as the character is.
    const named = code < 0x20 ? undefined : this.named?.get(code);
    return named ?? usual ?? (this.needsReference(code) ? `&#${code};` : undefined);
  }

  private needsReference(code: number): boolean {
    if (code < 0x20) return code !== 9 && code !== 10 && code !== 13;
    if (this.lacks(code) || (code > 0x7f && this.settings.escape === "ascii")) {
      // HTML reads these references as the characters of windows-1252.
      if (this.settings.method === "html" && code <= 0x9f) this.failToEncode(code, "HTML");
      return true;
    }
    if (code < 0x7f) return false;
    return this.settings.version === "1.1" && (code <= 0x9f || code === 0x2028); // XML 1.1 §2.2, §2.11
  }

  private lacks(code: number): boolean {
    return this.canEncode?.(code, this.settings.method === "xml") === false;
  }

  private failToEncode(code: number, where: string): never {
    return fail(
      "UNENCODABLE",
      `${unicodeName(code)} cannot be written in ${where} as ${this.settings.encoding}. Use UTF-8`,
    );
  }
}
