import { ParseOption, XmlDocument } from "libxml2-wasm";

const option =
  ParseOption.XML_PARSE_NOENT |
  ParseOption.XML_PARSE_NOCDATA |
  ParseOption.XML_PARSE_NO_XXE |
  ParseOption.XML_PARSE_HUGE;

// The binding would take a leading U+FEFF for a byte order mark.
const stringOf = (node, path = ".", namespaces) =>
  node.eval(`concat(".", ${path})`, namespaces).slice(1);

export function withLibxml(xml, use) {
  const document = XmlDocument.fromBuffer(
    typeof xml === "string" ? new TextEncoder().encode(xml) : xml,
    { option },
  );
  try {
    return use(document);
  } finally {
    document.dispose();
  }
}

/** What libxml2 makes of an XPath expression, as a string. It throws unless the XML is well-formed. */
export const query = (xml, path, namespaces) =>
  withLibxml(xml, (document) => stringOf(document, path, namespaces));

/** The root as libxml2 reads it: `{ name, attributes, children }`, with names as `{uri}local`. */
export const read = (xml) => withLibxml(xml, (document) => model(document.root));

export const expanded = (uri, local) => (uri ? `{${uri}}${local}` : local);

/** Joins adjacent strings and drops empty ones. */
export function mergeText(nodes) {
  const merged = [];
  for (const node of nodes) {
    if (typeof node === "string" && typeof merged.at(-1) === "string") {
      merged[merged.length - 1] += node;
    } else if (node !== "") merged.push(node);
  }
  return merged;
}

function model(node) {
  if (node.eval("boolean(self::comment())")) return { comment: stringOf(node) };
  if (node.eval("boolean(self::processing-instruction())")) {
    return { target: node.eval("name()"), data: stringOf(node) };
  }
  if (!node.eval("boolean(self::*)")) return stringOf(node);
  return {
    name: expanded(node.namespaceUri, node.name),
    attributes: Object.fromEntries(
      node.attrs.map((a) => [expanded(a.namespaceUri, a.name), stringOf(a)]),
    ),
    children: mergeText(node.find("node()").map(model)),
  };
}
