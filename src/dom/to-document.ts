import type { Document } from "@xmldom/xmldom";
import type { XmlNode } from "../../jsx-runtime/element.ts";
import { settingsFor } from "../render.ts";
import type { OutputOptions } from "../serializer/options.ts";
import { DECLARATION } from "../tree/dom-source.ts";
import { Walker } from "../tree/walker.ts";
import { Checker } from "../xml/checker.ts";
import { DomBuilder } from "./dom-builder.ts";
import { createDocument } from "./nodes.ts";
import { parseRaw } from "./raw.ts";

/** Renders a tree to an xmldom `Document`, with the same checks as `render`. */
export function toDocument(node: XmlNode, options?: OutputOptions): Document {
  const settings = settingsFor(node, options);
  const { version, standalone } = settings;
  const document = Object.assign(createDocument(), { [DECLARATION]: { version, standalone } });
  new Walker(node, new Checker(new DomBuilder(document), settings), parseRaw).walk();
  return document;
}
