import type { XmlElement } from "xml-tsx";

/** One document, written three ways from the same data. */
export interface Workload {
  name: string;
  /** With components. This is compiled once for each JSX runtime. */
  tree(): XmlElement;
  /** With template literals. */
  template(): string;
  /** As the object builders take it: `@` marks an attribute and `#` text. */
  object(): object;
}

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

/** As data from a database is: flat strings, with no rope left over from building them. */
export const fresh = <T>(data: T): T => structuredClone(data);

export function words(vocabulary: string[], seed: number, count: number, separator = " "): string {
  return Array.from(
    { length: count },
    (_, i) => vocabulary[(seed * 7 + i * i) % vocabulary.length],
  ).join(separator);
}
