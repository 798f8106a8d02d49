import { jsx, type SourceLocation, type XmlElement, type XmlNode } from "./element.ts";
import type { JSX as Automatic } from "./index.ts";

/** The classic JSX factory. The automatic runtime calls it too, for a `key` after a spread. */
export function createElement(
  type: XmlElement["type"],
  attributes?: object | null,
  ...children: XmlNode[]
): XmlElement {
  const props: Record<string, unknown> = { ...attributes };
  if (children.length > 0) props.children = children.length === 1 ? children[0] : children;
  if (typeof props.__source !== "object") return jsx(type, props);

  // In development, Babel and Oxc pass the location among the props.
  const { __source, __self, ...own } = props;
  return { ...jsx(type, own), source: __source as SourceLocation };
}

export declare namespace createElement {
  namespace JSX {
    type Element = Automatic.Element;
    type ElementType = Automatic.ElementType;
    interface ElementChildrenAttribute extends Automatic.ElementChildrenAttribute {}
    interface IntrinsicElements extends Automatic.IntrinsicElements {}
  }
}
