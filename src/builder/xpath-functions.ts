import type { Document, Element, Node } from "@xmldom/xmldom";
import { elementsWithIds } from "../dom/lookup.ts";
import { stringValue, type XPathFunction, type XPathValue } from "./xpath-engine.ts";

/**
 * The functions of XPath 1.0 §4 that the package gets wrong. It takes any attribute named "id" for
 * an ID, and counts UTF-16 units for characters, so that it would cut an emoji in two.
 */
export function correctedFunctions(document: Document): ReadonlyMap<string, XPathFunction> {
  let ids: Map<string, Element> | undefined;

  function id(_: Node, argument: XPathValue): Element[] {
    ids ??= new Map([...elementsWithIds(document)].reverse());
    const text = argument.toArray?.().map(stringValue).join(" ") ?? argument.stringValue();
    return text.split(/[ \t\r\n]+/).flatMap((token) => ids?.get(token) ?? []);
  }

  return new Map([
    define("id", [1], id),
    define("string-length", [0, 1], stringLength),
    define("substring", [2, 3], substring),
    define("translate", [3], translate),
  ]);
}

function define(
  name: string,
  arities: number[],
  run: (node: Node, ...values: XPathValue[]) => unknown,
): [string, XPathFunction] {
  const checked: XPathFunction = ({ contextNode }, ...values) => {
    if (arities.includes(values.length)) return run(contextNode, ...values);
    throw new Error(`${name}() has ${values.length} arguments, and takes ${arities.join(" or ")}`);
  };
  return [name, checked];
}

function stringLength(node: Node, text?: XPathValue): number {
  return [...(text?.stringValue() ?? stringValue(node))].length;
}

function substring(_: Node, text: XPathValue, from: XPathValue, length?: XPathValue): string {
  const start = Math.round(from.numberValue());
  const end = length ? start + Math.round(length.numberValue()) : Infinity;
  return [...text.stringValue()].filter((_, i) => i + 1 >= start && i + 1 < end).join("");
}

function translate(_: Node, text: XPathValue, from: XPathValue, to: XPathValue): string {
  const [sources, targets] = [[...from.stringValue()], [...to.stringValue()]];
  // Reversed, because a character's first place in `from` is the one that counts.
  const map = new Map(sources.map((source, i) => [source, targets[i] ?? ""] as const).reverse());
  return Array.from(text.stringValue(), (character) => map.get(character) ?? character).join("");
}
