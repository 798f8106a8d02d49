import type * as Libxml from "libxml2-wasm";
import { XmlError } from "../xml/error.ts";

export type { Libxml };

/** Deep enough for locations that climb with `../`, and nothing that a file system could serve. */
const BASE = `xml-tsx://supplied/${"_/".repeat(16)}`;

/** The only files that libxml2 can open while one of our validations runs. */
export class SuppliedFiles {
  /** The locations that were asked for and not supplied. */
  readonly missing = new Set<string>();
  private readonly files = new Map<string, Uint8Array>();

  add(location: string, content: Uint8Array): void {
    this.files.set(urlOf(location), content);
  }

  /** A missing file reads as empty, since a refusal would send libxml2 on to its other providers. */
  open(url: string): Uint8Array {
    const content = this.files.get(urlOf(url));
    if (!content) this.missing.add(locationOf(url));
    return content ?? new Uint8Array();
  }
}

export function urlOf(location: string): string {
  return URL.canParse(location, BASE) ? new URL(location, BASE).href : location;
}

export function locationOf(url: string): string {
  return url.replace(BASE, "").replace(/^xml-tsx:\/\/supplied\/(_\/)*/, "../");
}

let current: SuppliedFiles | undefined;
let loading: Promise<typeof Libxml> | undefined;

/** Runs libxml2 with access to these files alone. */
export async function withLibxml<T>(
  files: SuppliedFiles,
  use: (libxml: typeof Libxml) => T,
): Promise<T> {
  loading ??= load();
  const libxml = await loading;
  current = files;
  try {
    return use(libxml);
  } finally {
    current = undefined;
  }
}

async function load(): Promise<typeof Libxml> {
  const libxml = await import("libxml2-wasm").catch((cause) => {
    throw new XmlError(
      "MISSING_DEPENDENCY",
      "validate needs libxml2. Run: npm install libxml2-wasm",
      { cause },
    );
  });
  libxml.xmlRegisterInputProvider({
    match: () => current !== undefined,
    open: (url) => current && libxml.openBuffer(current.open(url)),
    read: libxml.readBuffer,
    close(handle) {
      libxml.closeBuffer(handle);
      return true;
    },
  });
  return libxml;
}
