import { jsx, type Props, type SourceLocation, type XmlElement } from "./element.ts";

export { Fragment } from "./element.ts";
export type { JSX } from "./index.ts";

/** `jsx`, keeping the file and line for error messages. */
export function jsxDEV(
  type: XmlElement["type"],
  props: Props,
  key?: unknown,
  _isStatic?: boolean,
  source?: SourceLocation,
): XmlElement {
  return { ...jsx(type, props, key), source };
}
