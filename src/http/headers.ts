import { fail } from "../xml/error.ts";

/** Headers as an object, as pairs, or as a `Headers`. */
export type HeadersInput = Readonly<Record<string, string>> | Iterable<readonly [string, string]>;

export function toHeaders(given: HeadersInput | undefined): Headers {
  try {
    return new Headers(given as Record<string, string>);
  } catch {
    // The platform's message quotes the value, which may be a password.
    return fail(
      "INVALID_OPTION",
      "A header has a line break, or another character that it cannot have",
    );
  }
}
