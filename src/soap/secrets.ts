import type { Attr, CharacterData } from "@xmldom/xmldom";
import { subtree } from "../dom/links.ts";
import { isElementNode } from "../dom/lookup.ts";
import { parseFragment } from "../index.ts";
import { SoapFault } from "./soap-fault.ts";

const PASSWORD_ELEMENT =
  /<[^\s<>/!?]*(?:password|passwd|secret)[^<>]*(?<!\/)>((?:[^<]|<!\[CDATA\[.*?\]\]>)+)/gis;

/** The passwords in a request, to be kept out of errors even if the server sends them back. */
export class Secrets {
  private readonly pattern: RegExp | undefined;

  constructor(xml: string, headers: Headers) {
    const secrets = Array.from(xml.matchAll(PASSWORD_ELEMENT), ([, content = ""]) =>
      textOf(content),
    );
    for (const name of ["authorization", "proxy-authorization"]) {
      const [, scheme, credentials = ""] = /^(?:(\S+) +)?(.*)$/.exec(headers.get(name) ?? "") ?? [];
      secrets.push(credentials);
      if (scheme?.toLowerCase() === "basic") secrets.push(basicPassword(credentials));
    }
    const sources = secrets
      .filter((secret) => secret.trim())
      .sort((a, b) => b.length - a.length)
      .map(inAnyEscaping);
    this.pattern = sources.length > 0 ? new RegExp(sources.join("|"), "gu") : undefined;
  }

  hide(text: string): string {
    return this.pattern ? text.replace(this.pattern, "***") : text;
  }

  /** A copy of a fault without the secrets, in its detail and headers too. */
  hideIn(fault: SoapFault, status: number): SoapFault {
    const { version, code, subcodes, reason, actor, role, detail, headers } = fault;
    const document = this.pattern && (detail ?? headers[0])?.ownerDocument;
    for (const node of document ? subtree(document) : []) {
      for (const part of isElementNode(node) ? node.attributes : [node]) {
        const text = (part as Attr).value ?? (part as CharacterData).data;
        if (text) part.textContent = this.hide(text);
      }
    }
    return new SoapFault({
      version,
      code,
      subcodes,
      reason: this.hide(reason),
      actor,
      role,
      detail,
      headers,
      status,
    });
  }
}

/** An echo may have escaped each special character as XML or HTML, once or twice, or as a URL. */
function inAnyEscaping(secret: string): string {
  return secret.replace(/[^A-Za-z0-9]/gu, (character) => {
    const literal = `\\u{${character.codePointAt(0)?.toString(16)}}`;
    return `(?:&(?:amp;)*#?\\w+;|(?:%[\\dA-Fa-f]{2}){1,4}|\\\\?${literal})`;
  });
}

function textOf(content: string): string {
  try {
    return parseFragment(content)
      .map((node) => node.textContent)
      .join("");
  } catch {
    return content;
  }
}

function basicPassword(credentials: string): string {
  try {
    const bytes = Uint8Array.from(atob(credentials), (character) => character.charCodeAt(0));
    return new TextDecoder().decode(bytes).replace(/^[^:]*:/, "");
  } catch {
    return "";
  }
}
