import type { Settings } from "../serializer/options.ts";
import type { Tag } from "../xml/events.ts";

/** By the root's namespace, or by its name if it has none. */
const BY_ROOT = new Map([
  ["rss", "application/rss+xml"],
  ["opml", "text/x-opml"],
  ["http://www.w3.org/2005/Atom", "application/atom+xml"],
  ["http://www.w3.org/1999/02/22-rdf-syntax-ns#", "application/rdf+xml"],
  ["http://www.w3.org/1999/xhtml", "application/xhtml+xml"],
  ["http://www.w3.org/2000/svg", "image/svg+xml"],
  ["http://schemas.xmlsoap.org/soap/envelope/", "text/xml"],
  ["http://www.w3.org/2003/05/soap-envelope", "application/soap+xml"],
]);

export function mediaTypeOf({ mediaType, method }: Settings, root: Tag | undefined): string {
  if (mediaType) return mediaType;
  if (method !== "xml") return method === "html" ? "text/html" : "text/plain";
  return BY_ROOT.get(root?.uri || root?.name.local || "") ?? "application/xml";
}
