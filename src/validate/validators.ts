import { toSourceText } from "../parser/decode.ts";
import { resolveParseOptions } from "../parser/options.ts";
import { readDeclaration, readDoctype } from "../parser/prolog.ts";
import { Reader } from "../parser/reader.ts";
import { Scanner } from "../parser/scanner.ts";
import { fail, locate, needsPlace, XmlError } from "../xml/error.ts";
import { type Libxml, locationOf, type SuppliedFiles, urlOf } from "./libxml.ts";

export interface Validator {
  /** Throws the problems. */
  validate(xml: string): void;
  dispose(): void;
}

const DTD = "supplied.dtd";

/** Prepares a schema, and throws if it is at fault itself. */
export function compile(
  libxml: typeof Libxml,
  kind: string,
  source: Uint8Array,
  files: SuppliedFiles,
): Validator {
  const expectNoMissing = (): void => {
    if (files.missing.size === 0) return;
    fail(
      "INVALID_SCHEMA",
      `The schema needs ${[...files.missing].join(" and ")}. Supply it in imports`,
    );
  };
  let validator: Validator | undefined;
  try {
    validator =
      kind === "dtd" ? dtdValidator(libxml, source, files) : schemaValidator(libxml, kind, source);
    expectNoMissing();
    return validator;
  } catch (cause) {
    validator?.dispose();
    expectNoMissing();
    const [detail] = (cause as Libxml.XmlLibError).details ?? [];
    const reason = (detail ?? (cause as Error)).message.trim();
    const error = new XmlError("INVALID_SCHEMA", `The schema is not usable: ${reason}`, { cause });
    throw detail?.line
      ? locate(error, { line: detail.line, file: detail.file && locationOf(detail.file) })
      : error;
  }
}

function schemaValidator(libxml: typeof Libxml, kind: string, source: Uint8Array): Validator {
  const { XML_PARSE_NO_XXE } = libxml.ParseOption;
  const schema = read(libxml, source, "schema", XML_PARSE_NO_XXE);
  let compiled: Libxml.XsdValidator | Libxml.RelaxNGValidator;
  try {
    compiled = (kind === "xsd" ? libxml.XsdValidator : libxml.RelaxNGValidator).fromDoc(schema);
  } catch (error) {
    schema.dispose();
    throw error;
  }
  return {
    validate(xml) {
      // Ours first, for its limits, and since libxml2 would pass over an external entity in silence.
      new Reader(xml, {}, resolveParseOptions(undefined), false).read();
      const document = read(libxml, toUtf8(xml), "document.xml", XML_PARSE_NO_XXE);
      try {
        compiled.validate(document);
      } finally {
        document.dispose();
      }
    },
    dispose() {
      compiled.dispose();
      schema.dispose();
    },
  };
}

/** A DTD shapes the parse itself, with its entities and types, so it becomes the external subset. */
function dtdValidator(libxml: typeof Libxml, source: Uint8Array, files: SuppliedFiles): Validator {
  const { XML_PARSE_DTDLOAD, XML_PARSE_DTDVALID } = libxml.ParseOption;
  const parse = (xml: string, option: number): void =>
    read(libxml, toUtf8(withSuppliedDtd(xml)), "document.xml", option).dispose();
  files.add(DTD, source);
  parse("<probe/>", XML_PARSE_DTDLOAD);
  return {
    validate(xml) {
      parse(xml, XML_PARSE_DTDVALID);
      const [missing] = files.missing;
      if (missing) fail("INVALID_SCHEMA", `The schema needs ${missing}. Supply it in imports`);
    },
    dispose() {},
  };
}

/** The document with a doctype that points to the supplied DTD, and with its lines where they were. */
function withSuppliedDtd(xml: string): string {
  const scanner = new Scanner(xml);
  const system = `SYSTEM "${urlOf(DTD)}"`;
  try {
    const declaration = readDeclaration(scanner, false);
    while (scanner.match(/[ \t\n]+|<!--.*?-->|<\?.*?\?>/sy));
    const { text, position } = scanner;
    if (!scanner.skip("<!DOCTYPE")) {
      const root = scanner.match(/<([^\s<>/]+)/y)?.[1] ?? "root";
      return `${text.slice(0, position)}<!DOCTYPE ${root} ${system}>${text.slice(position)}`;
    }
    const [{ name, internalSubset = "" }, dtd] = readDoctype(scanner, declaration);
    for (const [entity, { text: replacement, unparsed }] of dtd.entities) {
      if (replacement === undefined && !unparsed) {
        fail("UNKNOWN_ENTITY", `The entity ${entity} is external, and is never read`);
      }
    }
    const lineBreaks = text
      .slice(position, scanner.position)
      .replace(internalSubset, "")
      .replace(/[^\n]/g, "");
    return `${text.slice(0, position)}<!DOCTYPE ${name} ${system}${lineBreaks}[${internalSubset}]>${text.slice(scanner.position)}`;
  } catch (error) {
    throw needsPlace(error) ? locate(error, scanner.place()) : error;
  }
}

function read(
  { XmlDocument, ParseOption }: typeof Libxml,
  bytes: Uint8Array,
  name: string,
  option: number,
): Libxml.XmlDocument {
  const { XML_PARSE_BIG_LINES, XML_PARSE_NOENT, XML_PARSE_HUGE } = ParseOption;
  return XmlDocument.fromBuffer(bytes, {
    url: urlOf(name),
    option: option | XML_PARSE_BIG_LINES | XML_PARSE_NOENT | XML_PARSE_HUGE,
  });
}

/** libxml2-wasm has few encodings, so it gets UTF-8 with a declaration to match. */
export function toUtf8(content: string | Uint8Array): Uint8Array {
  const text = toSourceText(content, resolveParseOptions(undefined));
  return new TextEncoder().encode(
    text.replace(/^(<\?xml\s[^>]*?encoding\s*=\s*["'])[\w.:-]+/, "$1UTF-8"),
  );
}
