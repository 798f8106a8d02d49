import { JSXXML } from "jsx-xml";

/** jsx-xml has only a classic factory. */
export function jsx(
  type: string | ((props: object) => unknown),
  props: Record<string, never>,
): unknown {
  if (typeof type === "function") return type(props);
  const { children, ...attributes } = props;
  return JSXXML(type, attributes, ...[children ?? []].flat());
}

export { jsx as jsxs };
