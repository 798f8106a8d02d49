import { fail } from "../xml/error.ts";

/** Headers as an object, as pairs, or as a `Headers`. */
export type HeadersInput =
  Readonly<Record<string, string | undefined>> | Iterable<readonly [string, string]>;

export function toHeaders(given: HeadersInput | undefined): Headers {
  try {
    const pairs = !given ? [] : Symbol.iterator in given ? [...given] : Object.entries(given);
    return new Headers(pairs.filter(([, value]) => value !== undefined) as [string, string][]);
  } catch {
    // The platform's message quotes the value, which may be a password.
    return fail(
      "INVALID_OPTION",
      "A header has a line break, or another character that it cannot have",
    );
  }
}
