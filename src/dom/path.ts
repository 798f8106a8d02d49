import type { Node } from "@xmldom/xmldom";
import { locate, needsPlace } from "../xml/error.ts";
import { ancestorsOrSelf, isElementNode } from "./lookup.ts";

/** A node's path, in the form that errors give. */
function pathOf(node: Node): string {
  const steps = Array.from(ancestorsOrSelf(node), (element) => {
    let position = 1;
    for (let sibling = element.previousSibling; sibling; sibling = sibling.previousSibling) {
      if (isElementNode(sibling) && sibling.nodeName === element.nodeName) position++;
    }
    return position > 1 ? `${element.nodeName}[${position}]` : element.nodeName;
  });
  return `/${steps.reverse().join("/")}`;
}

/** Runs an action, and gives its error the node's path if it has no place yet. */
export function atNode<T>(node: Node, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw needsPlace(error) ? locate(error, { path: pathOf(node) }) : error;
  }
}
