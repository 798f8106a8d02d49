import type { Tag } from "../xml/events.ts";
import { QNAME } from "../xml/names.ts";

const PATTERN = /* @__PURE__ */ new RegExp(`^(?:\\{[^}]*\\}(?!.*:))?${QNAME}$`, "u");

/** Whether this is a name as it is written in the tag, or `{uri}name`. */
export function isNamePattern(value: unknown): boolean {
  return typeof value === "string" && PATTERN.test(value);
}

export function matchesAny(patterns: readonly string[] | undefined, { name, uri }: Tag): boolean {
  if (patterns === undefined) return false;
  return patterns.includes(name.qualified) || patterns.includes(`{${uri}}${name.local}`);
}
