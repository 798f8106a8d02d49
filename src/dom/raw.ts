import { DOMParser, type Node, onWarningStopParsing } from "@xmldom/xmldom";
import { jsx } from "../../jsx-runtime/element.ts";
import { render } from "../render.ts";
import type { Checker } from "../xml/checker.ts";
import { XmlError } from "../xml/error.ts";
import { declarationName } from "../xml/names.ts";

/** Parses the text of a `<Raw>` with the namespaces that are in scope where it stands. */
export function parseRaw(text: string, checker: Checker): Node[] {
  checker.endStartTag();
  const declarations = checker.scope
    .entries()
    .map(([prefix, uri]) => [declarationName(prefix), uri]);
  const open = render(jsx("raw", Object.fromEntries(declarations)), { fragment: true }).slice(
    0,
    -2,
  );
  try {
    const parser = new DOMParser({ onError: onWarningStopParsing });
    const document = parser.parseFromString(`${open}>${text}</raw>`, "application/xml");
    return Array.from(document.documentElement?.childNodes ?? []);
  } catch (cause) {
    throw new XmlError("NOT_WELL_FORMED", "The text of <Raw> cannot be parsed", { cause });
  }
}
