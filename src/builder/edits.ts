import type { Document, Element, Node, Text } from "@xmldom/xmldom";
import { insert, remove, subtree } from "../dom/links.ts";
import { isElementNode, lookupNamespace, namespacesInScope } from "../dom/lookup.ts";
import { createText, setAttribute } from "../dom/nodes.ts";
import { renderNodes } from "../dom/render-nodes.ts";
import { isWhitespace } from "../xml/characters.ts";
import { fail } from "../xml/error.ts";
import { declarationName, toName } from "../xml/names.ts";
import { checkBinding, XMLNS_NAMESPACE } from "../xml/namespaces.ts";
import { CDATA_SECTION_NODE, ENTITY_REFERENCE_NODE, TEXT_NODE } from "../xml/node-types.ts";

// The edits of a DOM that take more than a line.

/** Renders content for a place under `parent`, as new nodes of its document. */
export function renderFor(parent: Node, content: unknown): Node[] {
  return Array.from(
    renderNodes(content, parent.ownerDocument as Document, namespacesInScope(parent)).childNodes,
  );
}

export function appendText(parent: Element, text: string): void {
  if (parent.lastChild?.nodeType === TEXT_NODE) (parent.lastChild as Text).appendData(text);
  else if (text !== "") insert(parent, createText(parent.ownerDocument as Document, text));
}

/** For each element, a child before which it is known to have no text. */
const textFreeUpTo = new WeakMap<Node, Node>();

/** Whether an element has text, without going over the same children again at each addition. */
export function holdsText(parent: Node): boolean {
  const known = textFreeUpTo.get(parent);
  for (
    let child = known?.parentNode === parent ? known : parent.firstChild;
    child;
    child = child.nextSibling
  ) {
    if (child.nodeType === TEXT_NODE && !isWhitespace((child as Text).data)) return true;
  }
  if (parent.lastChild) textFreeUpTo.set(parent, parent.lastChild);
  return false;
}

/** Declares a prefix. As in XML text, the names that it covers take the namespace. */
export function declare(top: Element, prefix: string, uri: string): void {
  checkBinding(prefix, uri);
  const name = toName(declarationName(prefix));
  const previous = lookupNamespace(top, prefix) ?? "";
  const changes: (() => void)[] = [];
  const covered = [top];
  for (const element of covered) {
    if ((element.prefix ?? "") === prefix && (element.namespaceURI ?? "") === previous) {
      changes.push(() => Object.assign(element, { namespaceURI: uri || null }));
    }
    for (const attribute of prefix ? Array.from(element.attributes) : []) {
      if (attribute.prefix !== prefix || (attribute.namespaceURI ?? "") !== previous) continue;
      const renamed = toName(attribute.name);
      if (uri !== previous && element.hasAttributeNS(uri, renamed.local)) {
        fail("DUPLICATE_ATTRIBUTE", `${attribute.name} would be the same attribute as another`);
      }
      changes.push(() => {
        element.removeAttributeNode(attribute);
        setAttribute(element, renamed, attribute.value, uri);
      });
    }
    for (let child = element.firstChild; child; child = child.nextSibling) {
      if (isElementNode(child) && !child.hasAttribute(name.qualified)) covered.push(child);
    }
  }
  for (const change of changes) change();
  setAttribute(top, name, uri, XMLNS_NAMESPACE);
}

/** Takes a node out of its document, ready to go under `parent` with the prefixes that it had. */
export function detachFor(parent: Node, node: Node): void {
  if (isElementNode(node)) {
    for (const [prefix, uri] of namespacesInScope(node)) {
      const name = declarationName(prefix);
      if (lookupNamespace(parent, prefix) === uri || node.hasAttribute(name)) continue;
      setAttribute(node, toName(name), uri, XMLNS_NAMESPACE);
    }
  }
  remove(node);
  const { ownerDocument } = parent;
  for (const moved of subtree(node)) {
    Object.assign(moved, { ownerDocument });
    if (isElementNode(moved)) {
      for (const attribute of moved.attributes) Object.assign(attribute, { ownerDocument });
    }
  }
}

const TEXT_KINDS: readonly number[] = [TEXT_NODE, CDATA_SECTION_NODE, ENTITY_REFERENCE_NODE];

/** Removes runs of text that are all whitespace, except under `xml:space="preserve"`. */
export function stripWhitespace(document: Document): void {
  const stack: [parent: Node, preserve: boolean][] = [[document, false]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [parent, preserve] = next;
    let run: Node[] = [];
    const endRun = (): void => {
      const blank = run.every(
        (node) => node.nodeType === TEXT_NODE && isWhitespace((node as Text).data),
      );
      if (blank && !preserve) run.forEach(remove);
      run = [];
    };
    for (let child = parent.firstChild; child; child = child.nextSibling) {
      if (TEXT_KINDS.includes(child.nodeType)) run.push(child);
      else endRun();
      if (!isElementNode(child)) continue;
      const space = child.getAttribute("xml:space");
      stack.push([child, space ? space === "preserve" : preserve]);
    }
    endRun();
  }
}
