import {
  type Attr,
  type CDATASection,
  DOMImplementation,
  type Document,
  type DocumentType,
  type Element,
  type Node,
} from "@xmldom/xmldom";
import { UNQUOTED } from "../tree/dom-source.ts";
import type { DoctypeEvent } from "../xml/events.ts";
import type { Name } from "../xml/names.ts";

// Everything that works around xmldom, or relies on how it links its nodes, is in this file.

type Writable<T> = { -readonly [K in keyof T]: T[K] };

interface Linked {
  parentNode: Linked | null;
  firstChild: Linked | null;
  lastChild: Linked | null;
  previousSibling: Linked | null;
  nextSibling: Linked | null;
  childNodes: { length: number; [index: number]: Linked };
  ownerDocument: { _inc: number };
}

export function createDocument(): Document {
  return new DOMImplementation().createDocument(null, "");
}

/** `createElementNS` for a name that is already checked and split. */
export function createElement(document: Document, name: Name, uri: string | undefined): Element {
  const element: Writable<Element> = document.createElement(name.qualified);
  element.namespaceURI = uri || null;
  element.prefix = name.prefix || null;
  element.localName = name.local;
  return element;
}

/** `setAttributeNS` for a checked name. */
export function setAttribute(
  element: Element,
  name: Name,
  uri: string | undefined,
  value: string,
): void {
  const document = element.ownerDocument as Document & { _createAttribute(name: string): Attr };
  const attribute: Writable<Attr> = document._createAttribute(name.qualified);
  attribute.namespaceURI = uri || null;
  attribute.prefix = name.prefix || null;
  attribute.localName = name.local;
  attribute.value = attribute.nodeValue = value;
  element.setAttributeNodeNS(attribute);
}

/** `createCDATASection` refuses `]]>`, which the serializer knows how to write. */
export function createCData(document: Document, text: string): CDATASection {
  const section = document.createCDATASection("");
  section.appendData(text);
  return section;
}

export function createDoctype(document: Document, doctype: DoctypeEvent): DocumentType {
  const { name, publicId, systemId, internalSubset } = doctype;
  const node = document.implementation.createDocumentType("_", publicId, systemId, internalSubset);
  return Object.assign(node, { name, nodeName: name, ownerDocument: document, [UNQUOTED]: true });
}

/** `appendChild` for a new node. xmldom's refuses entity references and leaves `doctype` unset. */
export function append(parentNode: Node, childNode: Node): void {
  const parent = parentNode as unknown as Linked;
  const child = childNode as unknown as Linked;
  const last = parent.lastChild;
  child.parentNode = parent;
  child.previousSibling = last;
  child.nextSibling = null;
  if (last) last.nextSibling = child;
  else parent.firstChild = child;
  parent.lastChild = child;
  parent.childNodes[parent.childNodes.length++] = child;
  parent.ownerDocument._inc++; // tells live lists to look again

  if (parentNode.nodeType !== parentNode.DOCUMENT_NODE) return;
  const document = parentNode as Writable<Document>;
  if (childNode.nodeType === childNode.ELEMENT_NODE)
    document.documentElement = childNode as Element;
  if (childNode.nodeType === childNode.DOCUMENT_TYPE_NODE)
    document.doctype = childNode as DocumentType;
}
