import { fail } from "../xml/error.ts";
import type { Model } from "./model.ts";
import { allows, isEmptiable, isGroup, keyOf, memoized, repeats } from "./particles.ts";
import type { Group, Leaf, Particle } from "./table.ts";

export type Values = Record<string, unknown>;

/** A child element: its name as the table has it, and its namespace. */
export interface Child {
  readonly name: string;
  readonly uri: string;
}

/** Adds to the array under a key, and gives the item. */
export function add<T>(values: Values, key: string, item: T): T {
  if (Object.hasOwn(values, key)) (values[key] as T[]).push(item);
  else values[key] = [item];
  return item;
}

/**
 * Matches child elements to a content model. XSD's models are deterministic (Structures §3.8.6), so
 * the next child alone decides the way.
 */
export class Matcher<C extends Child> {
  private index = 0;
  private readonly model: Model;
  private readonly children: readonly C[];
  private readonly onMatch: (leaf: Leaf, child: C, values: Values) => void;

  constructor(
    model: Model,
    children: readonly C[],
    onMatch: (leaf: Leaf, child: C, values: Values) => void,
  ) {
    this.model = model;
    this.children = children;
    this.onMatch = onMatch;
  }

  /** Each pass through a repeated group gets an object of its own in `values`. */
  match(content: Particle | undefined, values: Values): void {
    if (content) this.particle(content, values);
    const extra = this.children[this.index];
    if (extra)
      fail(
        "INVALID_STRUCTURE",
        `The element ${this.model.display(extra.name)} is not expected here`,
      );
  }

  private particle(particle: Particle, values: Values): void {
    const { min = 1, max = 1 } = particle;
    let count = 0;
    for (; count < max && this.starts(particle); count++) {
      if (!isGroup(particle)) this.onMatch(particle, this.children[this.index++] as C, values);
      else this.group(particle, repeats(particle) ? add(values, keyOf(particle), {}) : values);
    }
    if (count >= min || isEmptiable(particle)) return;
    const found = this.children[this.index];
    const expected = firstOf(particle).map((leaf) =>
      "element" in leaf ? this.model.display(leaf.element) : "an element",
    );
    fail(
      "INVALID_STRUCTURE",
      `Expected ${expected.join(" or ")}, but ${found ? `found ${this.model.display(found.name)}` : "the content ends"}`,
    );
  }

  private group({ group, of }: Group, values: Values): void {
    let rest = of;
    while (group !== "sequence") {
      const next = rest.find((member) => this.starts(member));
      if (!next) break;
      this.particle(next, values);
      if (group === "choice") return;
      rest = rest.filter((member) => member !== next);
    }
    for (const member of rest) this.particle(member, values);
  }

  private starts(particle: Particle): boolean {
    const child = this.children[this.index];
    return (
      child !== undefined &&
      firstOf(particle).some((leaf) =>
        "element" in leaf ? leaf.element === child.name : allows(leaf.any, child.uri),
      )
    );
  }
}

/** The leaves that a particle can begin with. */
const firstOf: (particle: Particle) => Leaf[] = memoized((particle) => {
  if (!isGroup(particle)) return [particle];
  const needed =
    particle.group === "sequence" ? particle.of.findIndex((member) => !isEmptiable(member)) : -1;
  return (needed < 0 ? particle.of : particle.of.slice(0, needed + 1)).flatMap(firstOf);
});
