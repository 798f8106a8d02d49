export { type BuilderOptions, XmlBuilder } from "./xml-builder.ts";
export type { XPathContext } from "./xpath.ts";
