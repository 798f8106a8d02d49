import type { Node } from "@xmldom/xmldom";
import { DOCUMENT_NODE, DOCUMENT_TYPE_NODE, ELEMENT_NODE } from "../xml/node-types.ts";

// Links xmldom nodes. Its own methods refuse entity references, leave `doctype` unset, and number
// all the siblings again on each insertion or removal.

interface Linked {
  nodeType: number;
  parentNode: Linked | null;
  firstChild: Linked | null;
  lastChild: Linked | null;
  previousSibling: Linked | null;
  nextSibling: Linked | null;
  childNodes: ChildList;
  /** `_inc` tells live lists to look again. */
  ownerDocument: { _inc: number };
  documentElement: Linked | null;
  doctype: Linked | null;
}

interface ChildList {
  length: number;
  [index: number]: Linked;
}

/** The parents whose `childNodes` is due to be renumbered, with their last child at that time. */
const stale = new WeakMap<Linked, Linked | null>();

const linked = (node: Node): Linked => node as unknown as Linked;

/** Whether this node is xmldom's, and so can be edited in place. */
export function isXmldomNode(node: unknown): node is Node {
  return typeof (node as Linked | undefined)?.ownerDocument?._inc === "number";
}

/** Appends a new node to a parent that is still being built. */
export function append(parentNode: Node, childNode: Node): void {
  const parent = linked(parentNode);
  link(parent, linked(childNode), null);
  parent.childNodes[parent.childNodes.length++] = linked(childNode);
}

/** Puts a node that has no parent before `next`, or last. */
export function insert(parentNode: Node, childNode: Node, next: Node | null = null): void {
  if (next === null && !stale.has(linked(parentNode))) {
    append(parentNode, childNode);
  } else {
    link(linked(parentNode), linked(childNode), next && linked(next));
    renumberLater(linked(parentNode));
  }
}

export function remove(childNode: Node): void {
  const child = linked(childNode);
  const { parentNode: parent, previousSibling: previous, nextSibling: next } = child;
  if (!parent) return;
  join(parent, previous, next);
  child.parentNode = child.previousSibling = child.nextSibling = null;
  parent.ownerDocument._inc++;
  if (parent.documentElement === child) parent.documentElement = null;
  if (parent.doctype === child) parent.doctype = null;
  renumberLater(parent);
}

/** The nodes of a subtree in document order. The one just given must not be moved. */
export function* subtree(root: Node): Generator<Node> {
  let node: Node | null = root;
  while (node) {
    yield node;
    let next: Node | null = node.firstChild;
    for (; !next && node && node !== root; node = node.parentNode) next = node.nextSibling;
    node = next;
  }
}

function link(parent: Linked, child: Linked, next: Linked | null): void {
  child.parentNode = parent;
  join(parent, next ? next.previousSibling : parent.lastChild, child);
  join(parent, child, next);
  parent.ownerDocument._inc++;
  if (parent.nodeType !== DOCUMENT_NODE) return;
  if (child.nodeType === ELEMENT_NODE) parent.documentElement = child;
  if (child.nodeType === DOCUMENT_TYPE_NODE) parent.doctype = child;
}

function join(parent: Linked, left: Linked | null, right: Linked | null): void {
  if (left) left.nextSibling = right;
  else parent.firstChild = right;
  if (right) right.previousSibling = left;
  else parent.lastChild = left;
}

/** Renumbers `childNodes` when it is next read, so that many edits of one parent stay linear. */
function renumberLater(parent: Linked): void {
  const scheduled = stale.has(parent);
  stale.set(parent, parent.lastChild);
  if (scheduled) return;
  const list = parent.childNodes;
  Object.defineProperty(parent, "childNodes", {
    configurable: true,
    get() {
      // xmldom's appendChild reads the list after linking a child, and adds that child itself.
      const last = stale.get(parent);
      let length = 0;
      for (let child = last && parent.firstChild; child; child = child.nextSibling) {
        list[length++] = child;
        if (child === last) break;
      }
      while (list.length > length) delete list[--list.length];
      list.length = length;
      stale.delete(parent);
      Object.defineProperty(parent, "childNodes", { value: list, writable: true });
      return list;
    },
  });
}
