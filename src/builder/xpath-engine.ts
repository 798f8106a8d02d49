import type { Attr, Element, Node } from "@xmldom/xmldom";
import xpath from "xpath";
import { subtree } from "../dom/links.ts";
import { isTextNode } from "../dom/lookup.ts";
import { PREDEFINED_ENTITIES } from "../xml/dtd.ts";
import {
  ATTRIBUTE_NODE,
  DOCUMENT_TYPE_NODE,
  ENTITY_REFERENCE_NODE,
  PROCESSING_INSTRUCTION_NODE,
} from "../xml/node-types.ts";

// Runs the xpath package, whose node sets are quadratic on xmldom. Some of its methods are swapped
// for the length of one synchronous evaluation, so that its other users see no change.

export interface XPathValue {
  stringValue(): string;
  numberValue(): number;
  booleanValue(): boolean;
  /** Only a node set has this. */
  toArray?(): Node[];
}

export type XPathFunction = (context: { contextNode: Node }, ...values: XPathValue[]) => unknown;

export interface Environment {
  node: Node;
  namespaces(prefix: string): string;
  variables(name: string): unknown;
  functions(name: string, uri: string): XPathFunction | undefined;
}

interface NodeSet {
  nodes: Node[];
  size: number;
  members?: Set<Node>;
}

interface Step {
  axis: number;
  nodeTest: { matches(node: Node, context: unknown): boolean };
  predicates: { filter?: { num?: number } }[];
}

interface Engine {
  Step: Record<
    "CHILD" | "DESCENDANT" | "DESCENDANTORSELF" | "FOLLOWINGSIBLING" | "PRECEDINGSIBLING",
    number
  >;
  parse(expression: string): { evaluate(environment: Environment): XPathValue };
  XNodeSet: { prototype: object };
  PathExpr: {
    applyStep(step: unknown, context: unknown, node: Node): Node[];
    applySteps(steps: unknown[], context: unknown, nodes: Node[]): Node[];
  };
}

const engine = xpath as unknown as Engine;

/** Evaluates an expression, and converts its value while the faster methods are in place. */
export function evaluate<T>(
  expression: string,
  environment: Environment,
  convert: (value: XPathValue) => T,
): T {
  const compare = documentOrder();
  const { applyStep, applySteps } = engine.PathExpr;
  const restore = [
    swap(engine.XNodeSet.prototype, {
      add(this: NodeSet, node: Node) {
        this.members ??= new Set(this.nodes);
        if (this.members.has(node)) return;
        this.members.add(node);
        this.size = this.nodes.push(node);
      },
      stringForNode: stringValue,
      toArray(this: NodeSet) {
        return this.nodes.slice().sort(compare);
      },
      first(this: NodeSet) {
        return this.size ? this.nodes.reduce((a, b) => (compare(a, b) <= 0 ? a : b)) : null;
      },
    }),
    swap(engine.PathExpr, {
      applyStep: (step: Step, context: unknown, node: Node) =>
        nearestSibling(step, context, node) ?? applyStep(step, context, node).filter(isInDataModel),
      // Without this, the duplicates of one step multiply in the next, as in //item/../item.
      applySteps: (steps: Step[], context: unknown, nodes: Node[]) =>
        shortened(steps).reduce<Node[]>(
          (found, step) => [...new Set(applySteps([step], context, found))],
          nodes,
        ),
    }),
  ];
  try {
    return convert(engine.parse(expression).evaluate(environment));
  } finally {
    for (const undo of restore) undo();
  }
}

function swap(target: object, methods: object): () => void {
  const originals = Object.keys(methods).map((name) => [name, Reflect.get(target, name)]);
  Object.assign(target, methods);
  return () => Object.assign(target, Object.fromEntries(originals));
}

/** `//a` is a step from every node in the document. Without predicates, `descendant::a` is the same. */
function shortened(steps: Step[]): Step[] {
  const { CHILD, DESCENDANT, DESCENDANTORSELF } = engine.Step;
  const result: Step[] = [];
  for (const step of steps) {
    const last = result.at(-1);
    const fromEveryNode =
      last?.axis === DESCENDANTORSELF &&
      `${last.nodeTest}` === "node()" &&
      last.predicates.length === 0;
    if (fromEveryNode && step.axis === CHILD && step.predicates.length === 0)
      result[result.length - 1] = { ...step, axis: DESCENDANT };
    else result.push(step);
  }
  return result;
}

/** Stops at the first match of `following-sibling::a[1]`, where the package would list them all. */
function nearestSibling(
  { axis, nodeTest, predicates }: Step,
  context: unknown,
  node: Node,
): Node[] | undefined {
  const { FOLLOWINGSIBLING, PRECEDINGSIBLING } = engine.Step;
  const way =
    axis === FOLLOWINGSIBLING
      ? "nextSibling"
      : axis === PRECEDINGSIBLING
        ? "previousSibling"
        : undefined;
  if (!way || predicates[0]?.filter?.num !== 1) return undefined;
  let sibling = node[way];
  while (sibling && !(isInDataModel(sibling) && nodeTest.matches(sibling, context))) {
    sibling = sibling[way];
  }
  return sibling ? [sibling] : [];
}

/**
 * XPath 1.0 §5 has no nodes for the doctype, the declaration or `xmlns` attributes, and has one
 * node for a whole run of text and CDATA: here, its first.
 */
function isInDataModel(node: Node): boolean {
  const { nodeType, nodeName } = node;
  if (nodeType === ATTRIBUTE_NODE) return nodeName !== "xmlns" && !nodeName.startsWith("xmlns:");
  if (nodeType === PROCESSING_INSTRUCTION_NODE) return nodeName !== "xml";
  if (isTextNode(node)) return !node.previousSibling || !isTextNode(node.previousSibling);
  return nodeType !== DOCUMENT_TYPE_NODE && nodeType !== ENTITY_REFERENCE_NODE;
}

export function stringValue(node: Node): string {
  let text = "";
  if (isTextNode(node)) {
    for (let next: Node | null = node; next && isTextNode(next); next = next.nextSibling) {
      text += next.data;
    }
  } else if (node.firstChild) {
    for (const inner of subtree(node)) {
      if (isTextNode(inner)) text += inner.data;
      else if (inner.nodeType === ENTITY_REFERENCE_NODE) {
        text += PREDEFINED_ENTITIES.get(inner.nodeName) ?? "";
      }
    }
  } else {
    text = (node as Attr).value ?? node.nodeValue ?? "";
  }
  return text;
}

/** A comparison that numbers a parent's children only when two of them have to be told apart. */
function documentOrder(): (a: Node, b: Node) => number {
  const ranks = new Map<Node, number>();
  const parentOf = (node: Node): Node | null =>
    node.parentNode ?? (node as Attr).ownerElement ?? null;
  const depthOf = (node: Node): number => {
    let depth = 0;
    for (let above = parentOf(node); above; above = parentOf(above)) depth++;
    return depth;
  };
  const rankOf = (node: Node): number => {
    const parent = parentOf(node);
    // Namespace nodes come first; the order of separate trees is ours to choose.
    if (!parent) return ranks.get(node) ?? ranks.set(node, ranks.size).size - 1;
    if (!node.parentNode && node.nodeType !== ATTRIBUTE_NODE) return -1;
    if (!ranks.has(node)) {
      let rank = 0;
      for (const attribute of (parent as Element).attributes ?? []) ranks.set(attribute, rank++);
      for (let child = parent.firstChild; child; child = child.nextSibling) {
        ranks.set(child, rank++);
      }
    }
    return ranks.get(node) as number;
  };

  return (a, b) => {
    if (a.nextSibling === b) return -1;
    if (b.nextSibling === a) return 1;
    const deeper = depthOf(a) - depthOf(b);
    for (let steps = deeper; steps > 0; steps--) a = parentOf(a) as Node;
    for (let steps = deeper; steps < 0; steps++) b = parentOf(b) as Node;
    if (a === b) return deeper;
    while (parentOf(a) !== parentOf(b)) {
      a = parentOf(a) as Node;
      b = parentOf(b) as Node;
    }
    return rankOf(a) - rankOf(b);
  };
}
