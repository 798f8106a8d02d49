import type { Declaration } from "../tree/dom-source.ts";
import { unicodeName } from "../xml/characters.ts";
import { Dtd } from "../xml/dtd.ts";
import { production } from "../xml/dtd-grammar.ts";
import type { DoctypeEvent } from "../xml/events.ts";
import { toName } from "../xml/names.ts";
import { inSlices, malformed, type Scanner } from "./scanner.ts";

const pseudoAttribute = (name: string, value: string): string =>
  `[ \\t\\r\\n]+${name}[ \\t\\r\\n]*=[ \\t\\r\\n]*(?<${name}>"(?:${value})"|'(?:${value})')`;

// XML §2.8
const DECLARATION = new RegExp(
  `<\\?xml${pseudoAttribute("version", "1\\.\\d+")}(?:${pseudoAttribute("encoding", "[A-Za-z][\\w.-]*")})?(?:${pseudoAttribute("standalone", "yes|no")})?[ \\t\\r\\n]*\\?>`,
  "y",
);
const DOCTYPE_START =
  /[ \t\n]+([^ \t\n[>]+)(?:[ \t\n]+(?:SYSTEM|PUBLIC[ \t\n]+("[^"]*"|'[^']*'))[ \t\n]+("[^"]*"|'[^']*'))?[ \t\n]*/y;
const SUBSET_PIECE = /[^"'<\]]+|"[^"]*"|'[^']*'|<!--.*?-->|<\?.*?\?>|<(?!!--|\?)/sy;

// §2.2: what cannot stand in the text itself. 1.1 allows most of it as references.
const FORBIDDEN = {
  "1.0": /[\0-\x08\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]/u,
  "1.1": /[\0-\x08\v\f\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]/u,
};

/** Reads the declaration, then normalizes the line ends of the rest and checks its characters. */
export function readDeclaration(scanner: Scanner, lenient: boolean): Declaration {
  const space = /^([ \t\r\n]*)<\?xml[ \t\r\n?]/.exec(scanner.text)?.[1];
  let groups: Partial<Record<string, string>> = {};
  if (space !== undefined) {
    scanner.position = space.length;
    if (space && !lenient) {
      malformed(
        "Blank lines or spaces come before the XML declaration. Remove them, or set lenient: true",
      );
    }
    groups = scanner.expect(DECLARATION, "The XML declaration is malformed").groups ?? {};
  }
  const version = groups.version?.slice(1, -1) === "1.1" ? "1.1" : "1.0";

  // §2.11
  const lineEnd = version === "1.1" ? /\r[\n\x85]?|[\x85\u2028]/g : /\r\n?/g;
  scanner.position = scanner.text.slice(0, scanner.position).replace(lineEnd, "\n").length;
  if (scanner.text.search(lineEnd) !== -1) {
    scanner.text = inSlices(scanner.text, /[\n\x85]/y, (slice) => slice.replace(lineEnd, "\n"));
  }

  const forbidden = scanner.text.search(FORBIDDEN[version]);
  if (forbidden !== -1) {
    scanner.position = forbidden;
    malformed(`${unicodeName(scanner.text.charCodeAt(forbidden))} is not allowed in XML`);
  }
  return { version, standalone: groups.standalone ? groups.standalone.includes("yes") : undefined };
}

/** Reads what follows `<!DOCTYPE`. Nothing that it points to is ever fetched. */
export function readDoctype(
  scanner: Scanner,
  { version = "1.0", standalone }: Declaration,
): [DoctypeEvent, Dtd] {
  const [, name = "", publicLiteral, systemLiteral] = scanner.expect(
    DOCTYPE_START,
    "The doctype needs a name",
  );
  const publicId = publicLiteral?.slice(1, -1);
  const systemId = systemLiteral?.slice(1, -1);
  if (publicId && !production("publicId").test(publicId)) {
    malformed("The public id has a character that it cannot have");
  }

  const dtd = new Dtd(version, systemId !== undefined, standalone);
  let internalSubset: string | undefined;
  if (scanner.skip("[")) {
    const start = scanner.position;
    while (scanner.match(SUBSET_PIECE));
    internalSubset = scanner.text.slice(start, scanner.position);
    try {
      dtd.read(internalSubset);
    } catch (error) {
      scanner.position = start + dtd.offset;
      throw error;
    }
    scanner.expect(/\][ \t\n]*/y, "The internal subset is never closed");
  }
  scanner.expect(/>/y, 'The doctype is malformed, or lacks its ">"');
  return [{ name: toName(name).qualified, publicId, systemId, internalSubset }, dtd];
}
