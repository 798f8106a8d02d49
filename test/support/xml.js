import { render } from "xml-tsx";

/** `render` without the declaration. */
export const xml = (node, options) => render(node, { declaration: false, ...options });
