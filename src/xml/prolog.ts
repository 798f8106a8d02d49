import { type CharacterRules, cleanLiteral, codePoint } from "./characters.ts";
import { Dtd, PREDEFINED_ENTITIES } from "./dtd.ts";
import { production } from "./dtd-grammar.ts";
import { fail, quote } from "./error.ts";
import type { DoctypeEvent, Tag } from "./events.ts";
import { toName } from "./names.ts";

export interface PrologRules extends CharacterRules {
  readonly method: "xml" | "html" | "text";
  readonly standalone: boolean | undefined;
  readonly doctypePublic: string | undefined;
  readonly doctypeSystem: string | undefined;
  readonly entities: Readonly<Record<string, string>> | undefined;
}

/** Checks a doctype's parts, with the options' identifiers in place of its own, and reads it. */
export function checkDoctype(given: DoctypeEvent, rules: PrologRules): [DoctypeEvent, Dtd] {
  const clean = (text?: string): string | undefined =>
    text && cleanLiteral(text, rules, "a doctype");
  const name = toName(given.name).qualified;
  const publicId = clean(rules.doctypePublic ?? given.publicId) || undefined;
  const systemId = clean(rules.doctypeSystem ?? given.systemId);
  const internalSubset = clean(given.internalSubset) || undefined;

  if (publicId && !production("publicId").test(publicId)) {
    fail("INVALID_DOCTYPE", `${quote(publicId)} has a character that a public id cannot have`);
  } else if (publicId && systemId === undefined && rules.method === "xml") {
    fail("INVALID_DOCTYPE", "A doctype with a public id needs a system id too");
  }
  if (systemId?.includes('"') && systemId.includes("'")) {
    fail("INVALID_DOCTYPE", "A system id cannot have both kinds of quote. Write one as %22");
  }
  const dtd = new Dtd(rules.version, systemId !== undefined, rules.standalone);
  return [{ name, publicId, systemId, internalSubset }, dtd.read(internalSubset ?? "")];
}

/** Each reference of the `entities` option has to read back as its character. */
export function checkEntityOption(entities: Readonly<Record<string, string>>, dtd: Dtd): void {
  for (const [name, character] of Object.entries(entities)) {
    dtd.checkReference(name, true);
    const declared = dtd.entities.get(name)?.text;
    const text = PREDEFINED_ENTITIES.get(name) ?? (declared && dtd.expandCharacters(declared));
    if (text !== undefined && text !== character) {
      fail("INVALID_OPTION", `&${name}; does not stand for &#${codePoint(character)};`);
    }
  }
}

/** Writes out the defaults that affect namespaces or layout, so that they count like any attribute. */
export function applyDeclarations(tag: Tag, dtd: Dtd): void {
  const types = dtd.attributes.get(tag.name.qualified);
  if (!types) return;
  const attributes = [...tag.attributes];
  const given = new Set(attributes.map(({ name }) => name.qualified));
  for (const [qualified, value] of dtd.defaults.get(tag.name.qualified) ?? []) {
    if (given.has(qualified) || !/^xmlns$|^xml:space$|^(?!xml:).*:/.test(qualified)) continue;
    if (/[&\t\n]/.test(value)) {
      fail("INVALID_DOCTYPE", `Write ${qualified} on the element: its default cannot be checked`);
    }
    attributes.push({ name: toName(qualified), value, uri: undefined });
  }
  for (const { name, value } of attributes) {
    if (name.declares === undefined || (types.get(name.qualified) ?? "CDATA") === "CDATA") continue;
    if (value.includes(" ")) {
      fail("INVALID_DOCTYPE", `The type of ${name.qualified} would change its spaces`);
    }
  }
  tag.attributes = attributes;
}
