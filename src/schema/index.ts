export type { CallOptions, ClientFactory, ClientOptions, Method } from "./client.ts";
export { defineSchema, readElement, type SchemaElement } from "./schema.ts";
export type {
  Any,
  AnyType,
  Attributes,
  Binary,
  DateTime,
  Decimal,
  Empty,
  Integer,
  OneOf,
} from "./types.ts";
