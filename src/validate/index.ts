import type { XmlNode } from "../../jsx-runtime/element.ts";
import { toSourceText } from "../parser/decode.ts";
import { resolveParseOptions } from "../parser/options.ts";
import { Reader } from "../parser/reader.ts";
import { renderAsync } from "../render-async.ts";
import { fail, locate, XmlError } from "../xml/error.ts";
import { applyOptions, isRecord, type OptionRule } from "../xml/option-rules.ts";
import { type Libxml, locationOf, SuppliedFiles, urlOf, withLibxml } from "./libxml.ts";

type Text = string | Uint8Array;

/** The text of a schema, and of the files that it imports or includes, by their location. */
export type Schema = ({ xsd: Text } | { relaxNg: Text } | { dtd: Text }) & {
  imports?: Readonly<Record<string, Text>>;
};

/** One way in which a document is not valid. */
export interface Problem {
  /** In the text that was given. For TSX or a DOM, in what `render` makes of it. */
  line: number;
  message: string;
}

const isText = (value: unknown): value is Text =>
  typeof value === "string" || ArrayBuffer.isView(value);
const TEXT: OptionRule = ["a string or bytes", isText];
const RULES = {
  xsd: TEXT,
  relaxNg: TEXT,
  dtd: TEXT,
  imports: [
    "an object from location to text",
    (value) => isRecord(value) && Object.values(value).every(isText),
  ],
} satisfies Record<string, OptionRule>;

/**
 * Checks XML text, bytes, TSX or a DOM against a schema, and lists the problems: none if it is
 * valid. It rejects if the schema itself is at fault. It needs the package libxml2-wasm.
 */
export async function validate(input: XmlNode, schema: Schema): Promise<Problem[]> {
  const { imports = {}, ...given } = applyOptions<Pick<Schema, "imports">>({}, schema, RULES);
  const [entry, ...others] = Object.entries<Text>(given);
  if (!entry || others.length > 0) fail("INVALID_OPTION", "Give one of xsd, relaxNg and dtd");
  const [kind, source] = entry;
  const files = new SuppliedFiles();
  for (const [location, content] of Object.entries(imports)) files.add(location, toUtf8(content));
  const xml = isText(input) ? input : await renderAsync(input);

  return withLibxml(files, (libxml) => {
    const owned: { dispose(): void }[] = [];
    const own: Own = (resource) => {
      owned.unshift(resource);
      return resource;
    };
    try {
      const validator = compile(libxml, kind, toUtf8(source), files, own);
      return problemsOf(libxml, () => {
        const bytes = toUtf8(xml);
        // A DTD may declare entities that the document uses; otherwise our limits and errors apply.
        if (kind !== "dtd") checkWellFormed(xml);
        validator.validate(own(read(libxml, bytes, "document.xml", kind !== "dtd")));
      });
    } finally {
      for (const resource of owned) resource.dispose();
    }
  });
}

type Own = <T extends { dispose(): void }>(resource: T) => T;

function compile(
  libxml: typeof Libxml,
  kind: string,
  source: Uint8Array,
  files: SuppliedFiles,
  own: Own,
): { validate(document: Libxml.XmlDocument): void } {
  const expectNoMissing = (): void => {
    if (files.missing.size === 0) return;
    fail(
      "INVALID_SCHEMA",
      `The schema needs ${[...files.missing].join(" and ")}. Supply it in imports`,
    );
  };
  try {
    const Validator = kind === "xsd" ? libxml.XsdValidator : libxml.RelaxNGValidator;
    const validator = own(
      kind === "dtd"
        ? new libxml.DtdValidator(libxml.XmlDtd.fromBuffer(source))
        : Validator.fromDoc(own(read(libxml, source, "schema", true))),
    );
    expectNoMissing();
    return validator;
  } catch (cause) {
    expectNoMissing();
    const [detail] = (cause as Libxml.XmlLibError).details ?? [];
    const reason = (detail ?? (cause as Error)).message.trim();
    const error = new XmlError("INVALID_SCHEMA", `The schema is not usable: ${reason}`, { cause });
    throw detail?.line
      ? locate(error, { line: detail.line, file: detail.file && locationOf(detail.file) })
      : error;
  }
}

function read(
  { XmlDocument, ParseOption }: typeof Libxml,
  bytes: Uint8Array,
  name: string,
  checked: boolean,
): Libxml.XmlDocument {
  const safe = ParseOption.XML_PARSE_NO_XXE | ParseOption.XML_PARSE_BIG_LINES;
  const option = checked ? safe | ParseOption.XML_PARSE_NOENT | ParseOption.XML_PARSE_HUGE : safe;
  return XmlDocument.fromBuffer(bytes, { url: urlOf(name), option });
}

function checkWellFormed(xml: Text): void {
  const settings = resolveParseOptions(undefined);
  new Reader(toSourceText(xml, settings), {}, settings, false).read();
}

function problemsOf(libxml: typeof Libxml, check: () => void): Problem[] {
  try {
    check();
    return [];
  } catch (error) {
    if (error instanceof XmlError && error.line)
      return [{ line: error.line, message: error.message }];
    if (!(error instanceof libxml.XmlLibError)) throw error;
    const details =
      error.details.length > 0 ? error.details : [{ line: 1, message: error.message }];
    return details.map(({ line, message }) => ({ line, message: message.trim() }));
  }
}

/** libxml2-wasm has few encodings, so it gets UTF-8 with a declaration to match. */
function toUtf8(content: Text): Uint8Array {
  const text = toSourceText(content, resolveParseOptions(undefined));
  return new TextEncoder().encode(
    text.replace(/^(<\?xml\s[^>]*?encoding\s*=\s*["'])[\w.:-]+/, "$1UTF-8"),
  );
}
