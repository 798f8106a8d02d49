// The format of the table in a generated module. Users commit those modules, so a version's meaning
// never changes: a later format gets a new number, and the runtime goes on reading this one.
// A name is `prefix:local` with a prefix of `namespaces` or `xs`, or is bare in no namespace.

export const TABLE_VERSION = 1;

export interface Table {
  version: typeof TABLE_VERSION;
  namespaces: Record<string, string>;
  /** The prefix whose elements are written in the default namespace. */
  unprefixed?: string;
  elements: Record<string, ElementDeclaration>;
  complexTypes: Record<string, ComplexType>;
  simpleTypes: Record<string, SimpleType>;
  bindings?: Record<string, Binding>;
}

/** The name of a type, or an anonymous simple type. */
export type TypeRef = string | SimpleType;

export interface SimpleType {
  base?: TypeRef;
  list?: TypeRef;
  union?: TypeRef[];
  enumeration?: string[];
  /** In XSD's own syntax. */
  pattern?: string;
  whiteSpace?: string;
  length?: number;
  minLength?: number;
  maxLength?: number;
  totalDigits?: number;
  fractionDigits?: number;
  minInclusive?: string;
  maxInclusive?: string;
  minExclusive?: string;
  maxExclusive?: string;
}

export interface ValueConstraint {
  default?: string;
  fixed?: string;
}

export interface ElementDeclaration extends ValueConstraint {
  type: TypeRef;
  nillable?: true;
  abstract?: true;
  /** No derived type may stand in. */
  exact?: true;
}

export interface AttributeUse extends ValueConstraint {
  attribute: string;
  type: TypeRef;
  required?: true;
  /** The prop, where it is not the local name. */
  key?: string;
}

/** Namespace URIs, with `""` for none. */
export type NamespaceRule = { only: string[] } | { not: string[] };

/** A type's whole content, including what it inherits. */
export interface ComplexType {
  /** The type whose attributes and content it has, having added none. */
  sameAs?: string;
  abstract?: true;
  /** The types that may stand in for it, by their value of `$type`. */
  derived?: Record<string, string>;
  attributes?: AttributeUse[];
  anyAttribute?: NamespaceRule;
  /** The type of simple content. */
  text?: TypeRef;
  content?: Particle;
  mixed?: true;
}

interface Occurrence {
  /** Both are 1 by default. */
  min?: number;
  max?: number;
  /** The prop. An element's is its local name by default, and a group has one only if it repeats. */
  key?: string;
}

/** Without `type`, it refers to the global element. */
export interface ElementParticle extends Occurrence, Partial<ElementDeclaration> {
  element: string;
}

export interface Wildcard extends Occurrence {
  any: NamespaceRule;
}

export interface Group extends Occurrence {
  group: "sequence" | "choice" | "all";
  of: Particle[];
}

export type Leaf = ElementParticle | Wildcard;
export type Particle = Leaf | Group;

export interface Binding {
  soap: "1.1" | "1.2";
  operations: Record<string, Operation>;
}

export interface Operation {
  action?: string;
  /** The body is a wrapper, whose name a reply need not keep to. */
  rpc?: true;
  input: Message;
  output?: Message;
  faults?: Record<string, ElementParticle>;
}

export interface Message {
  body: ElementParticle[];
  headers?: ElementParticle[];
}
