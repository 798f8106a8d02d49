import { DOMImplementation, type Element } from "@xmldom/xmldom";

const document = new DOMImplementation().createDocument(null, "");

/** Builds with xmldom's own methods, in their cheaper form that resolves no namespace. */
export function jsx(
  type: string | ((props: object) => Element),
  props: Record<string, unknown>,
): Element {
  if (typeof type === "function") return type(props);
  const element = document.createElement(type);
  for (const name in props) {
    if (name === "children") append(element, props[name]);
    else element.setAttribute(name, `${props[name]}`);
  }
  return element;
}

function append(parent: Element, child: unknown): void {
  if (Array.isArray(child)) for (const item of child) append(parent, item);
  else {
    parent.appendChild(
      typeof child === "object" ? (child as Element) : document.createTextNode(`${child}`),
    );
  }
}

export { jsx as jsxs };
