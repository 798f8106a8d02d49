import { x } from "xastscript";

/** xastscript has no components, so they are called as the plain functions that they are. */
export function jsx(
  type: string | ((props: object) => unknown),
  props: Record<string, never>,
): unknown {
  if (typeof type === "function") return type(props);
  const { children, ...attributes } = props;
  return x(type, attributes, children);
}

export { jsx as jsxs };
