import { fail, quote } from "../xml/error.ts";
import { NAME_CHAR, NAME_START } from "../xml/names.ts";
import { BLOCKS } from "./unicode-blocks.ts";

/** The contents of a class for each of XSD's multi-character escapes. A capital is its complement. */
const CLASSES: Partial<Record<string, string>> = {
  s: " \\t\\n\\r",
  i: `:${NAME_START}`,
  c: `:${NAME_CHAR}`,
  d: "\\p{Nd}",
  w: "[^\\p{P}\\p{Z}\\p{C}]",
};

const TOKEN = /\\[pP]\{[^}]*\}|\\.|\[\^?|-\[\^?|\(\?|./gsu;

/** An XSD pattern (Datatypes, Appendix F) as a JavaScript expression that matches whole strings. */
export function compilePattern(pattern: string): RegExp {
  const tokens = pattern.match(TOKEN) ?? [];
  const unsupported = (): never =>
    fail("INVALID_SCHEMA", `${quote(pattern)} is not a valid XSD pattern`);
  let index = 0;

  function escaped(token: string): string {
    const letter = token[1] as string;
    if (token.startsWith("{Is", 2)) {
      const name = token.slice(5, -1);
      const range = Object.hasOwn(BLOCKS, name) ? BLOCKS[name] : undefined;
      return `[${letter === "P" ? "^" : ""}${(range ?? unsupported()).map(unit).join("-")}]`;
    }
    const members = CLASSES[letter.toLowerCase()];
    if (members) return `[${letter < "a" ? "^" : ""}${members}]`;
    return /[pPnrt]/.test(letter)
      ? token
      : /\w/.test(letter)
        ? unsupported()
        : literal(token.slice(1));
  }

  // The v flag has nested classes and subtraction, as XSD does.
  function characterClass(opening: string): string {
    let members = "";
    let canStartRange = false;
    for (let token = tokens[index++]; token !== "]"; token = tokens[index++]) {
      if (token === undefined) return unsupported();
      if (token.startsWith("-[")) {
        const subtracted = characterClass(token.slice(1));
        return tokens[index++] === "]" ? `[${opening}${members}]--${subtracted}]` : unsupported();
      }
      const isRange: boolean =
        token === "-" && canStartRange && !/^(\]|-\[|\\[pPsSiIcCdDwW])/.test(tokens[index] ?? "");
      const part: string = isRange ? "-" : token[0] === "\\" ? escaped(token) : literal(token);
      canStartRange = !isRange && !members.endsWith("-") && !/^(\[|\\[pP])/.test(part);
      members += part;
    }
    return `${opening}${members}]`;
  }

  let source = "";
  for (let token = tokens[index++]; token !== undefined; token = tokens[index++]) {
    if (token[0] === "\\") source += token.length > 1 ? escaped(token) : unsupported();
    else if (token[0] === "[") source += characterClass(token);
    else if (token.startsWith("-[")) source += `-${characterClass(token.slice(1))}`;
    else if (token === "(?") unsupported();
    else if (token === ".") source += "[^\\n\\r]";
    else source += /[\^$\]]/.test(token) ? literal(token) : token;
  }
  try {
    new RegExp(source, "v"); // alone, so that a stray ")" cannot close the group below
    return new RegExp(`^(?:${source})$`, "v");
  } catch {
    return unsupported();
  }
}

const unit = (code: number): string => `\\u{${code.toString(16)}}`;

function literal(text: string): string {
  return Array.from(text, (character) => unit(character.codePointAt(0) as number)).join("");
}
