import type { Element } from "@xmldom/xmldom";
import { isElement, jsx } from "../../jsx-runtime/element.ts";
import { anything, flag, type PrefixedAttributes, props, text } from "../fields/fields.ts";
import { Attribute, toDocument, type XmlElement, type XmlNode } from "../index.ts";
import { isIterable } from "../tree/cursor.ts";
import { isDomNode } from "../tree/dom-source.ts";
import { roleOf } from "../tree/roles.ts";
import { isPromise } from "../tree/task.ts";
import { fail } from "../xml/error.ts";
import { ELEMENT_NODE } from "../xml/node-types.ts";
import { NAMESPACES, useVersion } from "./envelope.tsx";

/** A header block, and who has to process it. */
export interface BlockProps extends PrefixedAttributes {
  children?: XmlNode;
  mustUnderstand?: boolean;
  /** Written as `actor` in SOAP 1.1 and as `role` in 1.2. */
  role?: string;
  /** The same as `role`. */
  actor?: string;
  /** SOAP 1.2 only. */
  relay?: boolean;
}

export const BLOCK = {
  children: anything,
  mustUnderstand: flag,
  role: text,
  actor: text,
  relay: flag,
};

const check = props<BlockProps>("HeaderBlock", BLOCK);

/** The `Attribute` elements that a block gives, by name. */
type Marks = Readonly<Record<string, XmlElement>>;

/**
 * Gives each element inside it the header attributes, in the form of the envelope's version. Where
 * blocks are nested, the innermost to set one has its way.
 */
export function HeaderBlock(given: BlockProps): XmlNode {
  return nestedBlock(given, {});
}

function nestedBlock(given: BlockProps, outer: Marks): XmlNode {
  const { mustUnderstand, role, actor, relay, children, attributes } = check(given);
  const version = useVersion();
  if (role !== undefined && actor !== undefined) {
    fail("INVALID_VALUE", "Give role or actor, not both");
  }
  if (relay !== undefined && version === "1.1") fail("INVALID_VALUE", "relay needs SOAP 1.2");
  const values =
    version === "1.1"
      ? {
          mustUnderstand: mustUnderstand === undefined ? undefined : Number(mustUnderstand),
          actor: role ?? actor,
        }
      : { mustUnderstand, role: role ?? actor, relay };
  const marks = { ...outer };
  for (const [local, value] of Object.entries(values)) {
    if (value === undefined) continue;
    const name = `soap:${local}`;
    marks[name] = <Attribute name={name} value={value} namespace={NAMESPACES[version]} />;
  }
  for (const [name, value] of Object.entries(attributes ?? {})) {
    marks[name] = <Attribute name={name} value={value} />;
  }
  return withAttributes(children, marks) as XmlNode;
}

/** Puts attributes on the outermost elements of some content, through any components. */
function withAttributes(node: unknown, marks: Marks): unknown {
  const again = (inner: unknown): unknown => withAttributes(inner, marks);
  const attributes = Object.values(marks);
  if (isElement(node)) {
    const { type, props } = node;
    const kind = typeof type === "string" ? "tag" : roleOf(type)?.kind;
    if (kind === "tag") {
      return { ...node, props: { ...props, children: [attributes, props.children] } };
    }
    if (kind === "fragment" || kind === "provider") {
      return { ...node, props: { ...props, children: again(props.children) } };
    }
    if (kind !== undefined || typeof type !== "function") return node;
    const Block = () =>
      type === HeaderBlock
        ? nestedBlock(props as BlockProps, marks)
        : (again(type(props as never)) as XmlNode);
    return jsx(Object.defineProperty(Block, "name", { value: type.name }), {});
  }
  if (isPromise(node)) return Promise.resolve(node).then(again);
  if (isDomNode(node)) return node.nodeType === ELEMENT_NODE ? copyWith(node, attributes) : node;
  if (!isIterable(node)) return node;
  if (Symbol.iterator in node) return Array.from(node as Iterable<unknown>, again);
  return (async function* () {
    for await (const item of node as AsyncIterable<unknown>) yield again(item);
  })();
}

function copyWith(element: XmlNode, attributes: XmlElement[]): Element {
  const copy = toDocument(element).documentElement as Element;
  const donor = toDocument(<donor>{attributes}</donor>).documentElement as Element;
  for (const { namespaceURI, name, value } of donor.attributes) {
    if (name !== "xmlns:soap") copy.setAttributeNS(namespaceURI, name, value);
  }
  return copy;
}
