import type { UrlLike } from "../../jsx-runtime/element.ts";
import { text, wrong } from "./fields.ts";

/** What a URI cannot have is percent-encoded, and what is encoded already stays as it is. */
export type UrlInput = string | UrlLike;

/** The usual URL, which needs no parsing and is written exactly as it was given. */
const PLAIN = /^https?:\/\/[a-z\d][a-z\d.-]*(?:[/?][\w!$&'()*+,./:;=?@~-]*)?$/;

// RFC 3986 §2 and §3: besides the illegal characters, a "%" that starts no escape and a second "#".
const UNSAFE = /[^\w!#$%&'()*+,./:;=?@~-]|%(?![\da-fA-F]{2})|#(?<=#[^#]*#)/gu;
const AUTHORITY = /^(?:[a-z][a-z\d+.-]*:)?\/\/[^/?#]*/i;
const SCHEME = /^[a-z][a-z\d+.-]*:./is;

/** A URL that may be relative. */
export function reference(value: unknown, name: string): string {
  const given = text(value, name).trim();
  return SCHEME.test(given) ? url(given, name) : encode(given, name);
}

/** An absolute URL. */
export function url(value: unknown, name: string): string {
  const given = text(value, name);
  if (PLAIN.test(given)) return given;
  // "localhost:3000/a" and "javascript:…" parse as URLs too.
  const plausible = !/^\s*(?:javascript:|(?!tel:|sms:)[\w.-]+:\d+(?:[/?#]|$)|[a-z]:)/i.test(
    given.replace(/[\0-\x1f]/g, ""),
  );
  if (!plausible || !URL.canParse(given)) wrong(name, "an absolute URL", value);
  // The parser would drop tabs and line breaks without a word.
  const { href } = new URL(given.trim().replace(/[\t\n\r]/g, encodeURIComponent));
  const authority = AUTHORITY.exec(href)?.[0] ?? "";
  return authority + encode(href.slice(authority.length), name);
}

export function httpUrl(value: unknown, name: string): string {
  const written = url(value, name);
  return /^https?:/.test(written) ? written : wrong(name, "an http or https URL", value);
}

/** An Atom id or a guid. Readers compare them character by character, so none is normalized. */
export function iri(value: unknown, name: string): string {
  const given = text(value, name);
  if (!SCHEME.test(given)) wrong(name, 'an absolute IRI, such as a URL or "urn:uuid:…"', value);
  return given.replace(/[\0- "<>\\^`{|}\x7f]|%(?![\da-fA-F]{2})/g, encodeURIComponent);
}

function encode(part: string, name: string): string {
  if (/\p{Surrogate}/u.test(part)) wrong(name, "well-formed Unicode", part);
  return part.replace(UNSAFE, encodeURIComponent);
}
