import { render } from "xml-tsx";

/** `render` without the declaration. */
export const xml = (node, options) => render(node, { declaration: false, ...options });

export const bytesOf = async (stream) => Buffer.from(await new Response(stream).arrayBuffer());

/** Lets timers and I/O that are already due run. */
export const settle = () => new Promise((resolve) => setTimeout(resolve, 2));

/** A promise, with the functions that settle it. */
export function deferred() {
  const handles = {};
  const promise = new Promise((resolve, reject) => Object.assign(handles, { resolve, reject }));
  return { promise, ...handles };
}
