import { NAME_CHAR, NCNAME, QNAME } from "./names.ts";

// The productions of XML §2.8, §3.2, §3.3, §4.2 and §4.7, as regular expressions.

const S = "[ \\t\\r\\n]";
const LITERAL = `(?:"[^"]*"|'[^']*')`;
const PUBID_CHAR = "\\-\\w \\r\\n()+,./:=?;!*#@$%";
const PUBLIC_ID = `PUBLIC${S}+(?:"[${PUBID_CHAR}']*"|'[${PUBID_CHAR}]*')`;
const EXTERNAL_ID = `(?:SYSTEM|${PUBLIC_ID})${S}+${LITERAL}`;
const COMMENT = "<!--(?:-?[^-])*-->";
const INSTRUCTION = `<\\?(?![Xx][Mm][Ll](?:\\?|${S}))${NCNAME}(?:${S}[^]*?)?\\?>`;
const REFERENCE = `&(?:#(?<code>\\d+|x[\\da-fA-F]+)|(?<entity>${NCNAME}));`;

const oneOf = (item: string): string => `\\(${S}*${item}(?:${S}*\\|${S}*${item})*${S}*\\)`;
const TYPE = `CDATA|ID(?:REFS?)?|ENTIT(?:Y|IES)|NMTOKENS?|NOTATION${S}+${oneOf(NCNAME)}|${oneOf(`[:${NAME_CHAR}]+`)}`;
const DEFINITION = `${S}+(?<name>${QNAME})${S}+(?<type>${TYPE})${S}+(?:#REQUIRED|#IMPLIED|(?:#FIXED${S}+)?(?<value>${LITERAL}))`;

const grammar = {
  /** One item of an internal subset. */
  declaration: [
    `${S}+`,
    COMMENT,
    INSTRUCTION,
    `%(?<included>${NCNAME});`,
    `<!ELEMENT${S}+${QNAME}${S}+(?<model>[(EA][^>]*)>`,
    `<!ATTLIST${S}+(?<element>${QNAME})(?<definitions>(?:${DEFINITION})*)${S}*>`,
    `<!ENTITY${S}+(?<parameter>%${S}+)?(?<entity>${NCNAME})${S}+(?:(?<text>${LITERAL})|${EXTERNAL_ID}(?<unparsed>${S}+NDATA${S}+${NCNAME})?)${S}*>`,
    `<!NOTATION${S}+${NCNAME}${S}+(?:${EXTERNAL_ID}|${PUBLIC_ID})${S}*>`,
  ].join("|"),
  definition: DEFINITION,
  /** A reference, or an `&` that starts none. */
  reference: `${REFERENCE}|&`,
  /** One item of an entity's text. Prefixes are left out: their meaning depends on the place. */
  content: [
    "(?<text>[^<]+)",
    COMMENT,
    INSTRUCTION,
    "<!\\[CDATA\\[[^]*?\\]\\]>",
    `</(?<close>${NCNAME})${S}*>`,
    `<(?<open>${NCNAME})(?<attributes>(?:${S}+(?!xmlns)(?:xml:)?${NCNAME}${S}*=${S}*${LITERAL})*)${S}*(?<empty>/)?>`,
  ].join("|"),
  attribute: `(?<name>[^= \\t\\r\\n]+)${S}*=${S}*(?<value>${LITERAL})`,
  simpleModel: `^(?:EMPTY|ANY|\\(${S}*#PCDATA(?:${S}*\\)|(?:${S}*\\|${S}*${QNAME})*${S}*\\)\\*))${S}*$`,
  /** An innermost choice or sequence of a content model. */
  group: `\\(${S}*(?:${QNAME}|\\0)[?*+]?(?:${S}*([|,])${S}*(?:${QNAME}|\\0)[?*+]?(?:${S}*\\1${S}*(?:${QNAME}|\\0)[?*+]?)*)?${S}*\\)`,
  publicId: `^[${PUBID_CHAR}']*$`,
};

const compiled = new Map<string, RegExp>();

/** A production's expression, compiled on first use since most documents have no doctype. */
export function production(name: keyof typeof grammar, flags = ""): RegExp {
  const expression = compiled.get(name + flags) ?? new RegExp(grammar[name], `u${flags}`);
  compiled.set(name + flags, expression);
  return expression;
}
