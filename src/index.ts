export { createElement } from "../jsx-runtime/classic.ts";
export {
  type AttributeValue,
  type Component,
  Fragment,
  type XmlElement,
  type XmlNode,
} from "../jsx-runtime/element.ts";
export { toDocument } from "./dom/to-document.ts";
export { render, serialize } from "./render.ts";
export type { OutputOptions } from "./serializer/options.ts";
export {
  Attribute,
  CData,
  Comment,
  Doctype,
  EntityRef,
  ProcessingInstruction,
  Raw,
} from "./tree/built-ins.ts";
export { type Context, createContext, useContext } from "./tree/context.ts";
export { type Namespace, namespace, type Tag, tag } from "./tree/tags.ts";
export { XmlError, type XmlErrorCode } from "./xml/error.ts";
