import type { Document, Element, Node, Text } from "@xmldom/xmldom";
import { declarationOf, declaredNamespaces, type SourceNode } from "../tree/dom-source.ts";
import { isWhitespace } from "../xml/characters.ts";
import { Dtd } from "../xml/dtd.ts";
import { declarationName, expandedName } from "../xml/names.ts";
import { XML_NAMESPACE } from "../xml/namespaces.ts";
import { CDATA_SECTION_NODE, ELEMENT_NODE, TEXT_NODE } from "../xml/node-types.ts";
import { subtree } from "./links.ts";

export function isElementNode(node: Node | null | undefined): node is Element {
  return node?.nodeType === ELEMENT_NODE;
}

export function isTextNode(node: Node): node is Text {
  return node.nodeType === TEXT_NODE || node.nodeType === CDATA_SECTION_NODE;
}

/** Whether a child is text other than whitespace. */
export function hasText(parent: Node): boolean {
  let child = parent.firstChild;
  while (child && !(isTextNode(child) && !isWhitespace(child.data))) child = child.nextSibling;
  return child !== null;
}

export function childElements(parent: Node): Element[] {
  const elements: Element[] = [];
  for (let child = parent.firstChild; child; child = child.nextSibling) {
    if (isElementNode(child)) elements.push(child);
  }
  return elements;
}

/** The first child element with this name. `uri` is `""` for no namespace. */
export function childElement(
  parent: Node | undefined,
  uri: string,
  local: string,
): Element | undefined {
  return parent && childElements(parent).find((child) => hasName(child, uri, local));
}

export function hasName(element: Element, uri: string, local: string): boolean {
  return element.localName === local && (element.namespaceURI ?? "") === uri;
}

export function* ancestorsOrSelf(node: Node | null): Generator<Element> {
  for (; isElementNode(node); node = node.parentNode) yield node;
}

/** The bindings that one element makes, by declaring them or by having them in its name. */
export function bindingsOf(element: Element): [prefix: string, uri: string][] {
  const declared = declaredNamespaces(element as unknown as SourceNode);
  const { prefix, namespaceURI } = element;
  return prefix && !namespaceURI ? declared : [...declared, [prefix ?? "", namespaceURI ?? ""]];
}

/** What a prefix means at a node. `""` is no namespace, and undefined an unbound prefix. */
export function lookupNamespace(node: Node | null, prefix: string): string | undefined {
  if (prefix === "xml") return XML_NAMESPACE;
  for (const element of ancestorsOrSelf(node)) {
    if ((element.prefix ?? "") === prefix && element.namespaceURI) return element.namespaceURI;
    const declaration = element.getAttributeNode(declarationName(prefix));
    if (declaration) return declaration.value;
    if (!prefix && !element.prefix) return "";
  }
  return prefix ? undefined : "";
}

export function namespacesInScope(node: Node | null): Map<string, string> {
  const scope = new Map<string, string>();
  for (const element of ancestorsOrSelf(node)) {
    for (const [prefix, uri] of bindingsOf(element)) if (!scope.has(prefix)) scope.set(prefix, uri);
  }
  return scope;
}

/** Each element that has an `xml:id`, or an attribute that the internal subset declares an ID. */
export function* elementsWithIds(document: Document): Generator<[id: string, element: Element]> {
  const subset = document.doctype?.internalSubset ?? "";
  const types = new Dtd(declarationOf(document)?.version ?? "1.0", true).read(subset).attributes;
  for (const node of subtree(document)) {
    if (!isElementNode(node)) continue;
    for (const { name, value } of node.attributes) {
      if (name === "xml:id" || types.get(node.nodeName)?.get(name) === "ID") {
        yield [value.trim(), node];
      }
    }
  }
}

/** Resolves a prefixed name in an attribute's value or in text, to `{uri}local` or a bare name. */
export function resolveQName(element: Element, text: string): string | undefined {
  const [, prefix = "", local] = /^(?:([^:]+):)?([^:]+)$/.exec(text.trim()) ?? [];
  if (local === undefined) return undefined;
  const uri = lookupNamespace(element, prefix);
  return uri === undefined ? undefined : expandedName(uri, local);
}
