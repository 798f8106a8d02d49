import type { AttributeUse, Group, Leaf, NamespaceRule, Particle } from "./table.ts";

export const isGroup = (particle: Particle): particle is Group => "group" in particle;

export const repeats = ({ max = 1 }: Particle): boolean => max > 1;

export const localOf = (name: string): string => name.slice(name.indexOf(":") + 1);

export const prefixOf = (name: string): string => name.slice(0, Math.max(name.indexOf(":"), 0));

export function keyOf(part: Particle | AttributeUse): string {
  return (
    part.key ??
    ("element" in part
      ? localOf(part.element)
      : "attribute" in part
        ? localOf(part.attribute)
        : "$any")
  );
}

/** Caches a function of a table's node. */
export function memoized<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const cache = new WeakMap<K, V>();
  return (key) => {
    if (!cache.has(key)) cache.set(key, compute(key));
    return cache.get(key) as V;
  };
}

/** The particles that each have a prop in the object that one pass through a group takes. */
export const fieldsIn: (group: Group) => Particle[] = memoized((group) =>
  group.of.flatMap(fieldsOf),
);

export function fieldsOf(particle: Particle): Particle[] {
  return isGroup(particle) && !repeats(particle) ? fieldsIn(particle) : [particle];
}

export const leavesOf: (particle: Particle) => Leaf[] = memoized((particle) =>
  isGroup(particle) ? particle.of.flatMap(leavesOf) : [particle],
);

/** Whether it can match no element at all. */
export const isEmptiable: (particle: Particle) => boolean = memoized((particle) => {
  if (particle.min === 0 || !isGroup(particle)) return particle.min === 0;
  return particle.group === "choice"
    ? particle.of.some(isEmptiable)
    : particle.of.every(isEmptiable);
});

export function allows(rule: NamespaceRule | undefined, uri: string): boolean {
  return rule !== undefined && ("only" in rule ? rule.only.includes(uri) : !rule.not.includes(uri));
}
