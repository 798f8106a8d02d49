import fc from "fast-check";
import { Attribute, CData, Comment, createElement, ProcessingInstruction, tag } from "xml-tsx";
import { expanded, mergeText } from "./libxml.js";

// Random trees are plain data, from which both the TSX and the expected reading are derived.

export const seeded = (numRuns) => ({ seed: 20261220, numRuns });

const TRICKY = [
  "&",
  "<",
  ">",
  '"',
  "'",
  "]]>",
  "]]",
  "]",
  "&amp;",
  "&#0;",
  "--",
  "-",
  "?",
  "{",
  "}",
];
const SPACES = [" ", "\t", "\n", "\n  "];
const WIDE = [
  "é",
  "€",
  "Ж",
  "日本",
  "😀",
  "\u0085",
  "\u00a0",
  "\u2028",
  "\ufeff",
  "\ufffd",
  "¥",
  "\\",
];
const FORBIDDEN = ["\0", "\v", "\ufffe", "\ud800", "\udc00"];

const rarely = (rare, usual, weight = 30) =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });
const pieces = (unit) => fc.array(unit, { maxLength: 4 }).map((parts) => parts.join(""));
const plain = fc.constantFrom(...TRICKY, ...SPACES, ...WIDE, "a", "text");

export const legalText = pieces(rarely(fc.constantFrom("\r", "\r\n"), plain, 10));
const text = rarely(
  fc.oneof(pieces(fc.constantFrom(...FORBIDDEN, "a")), fc.string({ unit: "binary" })),
  legalText,
);
const name = rarely(
  fc.oneof(
    fc.constantFrom("", "1a", "a b", "a>", 'a="', "u:a", "a:b:c", ":a", "xmlns:a", "xml:a"),
    text,
  ),
  fc.constantFrom("a", "b", "item", "A.b", "é", "p:a", "q:a", "p:b", "key", "ref", "constructor"),
  60,
);
const uri = fc.constantFrom("urn:p", "urn:q", "urn:r");
const attribute = fc
  .oneof(
    { arbitrary: fc.tuple(name, text), weight: 4 },
    fc.tuple(fc.constantFrom("xmlns", "xmlns:p", "xmlns:q"), uri),
    fc.constantFrom(["xmlns", ""], ["xml:space", "preserve"], ["xml:lang", "en"]),
  )
  .filter(([key]) => key !== "xmlns:a" && key !== "children");

const { element } = fc.letrec((tie) => ({
  element: fc.record({
    name,
    uri: fc.option(uri, { nil: undefined, freq: 2 }),
    attributes: fc.uniqueArray(attribute, { maxLength: 3, selector: ([key]) => key }),
    computed: fc.array(fc.tuple(fc.constantFrom("c", "p:c", "z:d"), text, uri), { maxLength: 1 }),
    children: fc.array(tie("node"), { maxLength: 4 }),
  }),
  node: fc.oneof(
    { maxDepth: 4 },
    text,
    fc.constantFrom(...SPACES),
    { arbitrary: tie("element"), weight: 4 },
    fc.record({ cdata: fc.array(text, { maxLength: 3 }) }),
    fc.record({ comment: pieces(plain) }),
    fc.record({
      target: rarely(name, fc.constant("t")),
      data: rarely(
        text,
        pieces(plain).map((s) => `d${s}`),
      ),
    }),
    fc.record({ wrapped: fc.array(tie("node"), { maxLength: 2 }) }),
  ),
}));

export const trees = fc
  .tuple(fc.array(element, { maxLength: 2 }), element)
  .map(([more, first]) => ({
    name: "root",
    attributes: [
      ["xmlns:p", "urn:p"],
      ["xmlns:q", "urn:q"],
    ],
    computed: [],
    children: [first, ...more],
  }));

export const options = fc.record(
  {
    indent: fc.constantFrom(2, "\t", ""),
    newline: fc.constantFrom("\n", "\r\n"),
    suppressIndentation: fc.constant(["b", "{urn:p}a"]),
    escape: fc.constantFrom(true, "ascii", false),
    entities: fc.constant({ quot: '"', apos: "'" }),
    invalidChars: fc.constantFrom("error", "replace", "strip"),
    fragment: fc.boolean(),
    version: fc.constantFrom("1.0", "1.1"),
    standalone: fc.boolean(),
    doctypeSystem: rarely(fc.constant("root.dtd"), fc.constant(undefined), 3),
    cdataSectionElements: fc.constant(["a", "{urn:q}a"]),
    selfClose: fc.boolean(),
  },
  { requiredKeys: [] },
);

const Through = ({ children }) => <>{children}</>;

export function toTsx(node, Wrapper = Through) {
  if (typeof node === "string") return node;
  const convert = (nodes) => nodes.map((child) => toTsx(child, Wrapper));
  if (node.wrapped) return <Wrapper>{convert(node.wrapped)}</Wrapper>;
  if (node.cdata) return <CData>{node.cdata}</CData>;
  if ("comment" in node) return <Comment>{node.comment}</Comment>;
  if ("target" in node) {
    return <ProcessingInstruction target={node.target}>{node.data}</ProcessingInstruction>;
  }
  return createElement(
    node.uri ? tag(node.name, node.uri) : node.name,
    Object.fromEntries(node.attributes),
    node.computed.map(([name, value, uri]) => (
      <Attribute name={name} value={value} namespace={uri} />
    )),
    ...convert(node.children),
  );
}

const split = (name) => (name.includes(":") ? name.split(":") : ["", name]);

/** What a reader has to find, in the form that `read` gives. */
export function toModel(node, outer = { xml: "http://www.w3.org/XML/1998/namespace" }) {
  if (typeof node === "string") return [node];
  if (node.wrapped) return node.wrapped.flatMap((child) => toModel(child, outer));
  if (node.cdata) return node.cdata;
  if ("comment" in node) {
    return [
      { comment: node.comment.replaceAll("--", "- -").replaceAll("--", "- -").replace(/-$/, "- ") },
    ];
  }
  if ("target" in node) return [{ target: node.target, data: node.data }];

  const [prefix, local] = split(node.name);
  const scope = node.uri ? { ...outer, [prefix]: node.uri } : { ...outer };
  const isDeclaration = ([key]) => /^xmlns(:|$)/.test(key);
  for (const [key, value] of node.attributes.filter(isDeclaration)) scope[key.slice(6)] = value;
  const attributes = [
    ...node.attributes
      .filter((entry) => !isDeclaration(entry))
      .map(([key, value]) => [
        expanded(split(key)[0] && scope[split(key)[0]], split(key)[1]),
        value,
      ]),
    ...node.computed.map(([key, value, uri]) => [expanded(uri, split(key)[1]), value]),
  ];
  return [
    {
      name: expanded(node.uri ?? scope[prefix], local),
      attributes: Object.fromEntries(attributes),
      children: mergeText(node.children.flatMap((child) => toModel(child, scope))),
    },
  ];
}

/** A model without the whitespace that indentation may replace. */
export function withoutLayout(node) {
  if (!node.children) return node;
  const isLayout = (child) => typeof child === "string" && /^[ \t\r\n]*\n[ \t\r\n]*$/.test(child);
  const markup = node.children.filter((child) => !isLayout(child));
  const mixed = markup.length === 0 || markup.some((child) => typeof child === "string");
  if (mixed || node.attributes["{http://www.w3.org/XML/1998/namespace}space"] === "preserve") {
    return node;
  }
  return { ...node, children: markup.map(withoutLayout) };
}
