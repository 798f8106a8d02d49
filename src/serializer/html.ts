import { cleanText } from "../xml/characters.ts";
import { fail } from "../xml/error.ts";
import type { Attribute, Tag } from "../xml/events.ts";
import { replacements } from "./escaper.ts";
import * as html from "./html-vocabulary.ts";
import { XmlSerializer } from "./xml.ts";

const ATTRIBUTE = replacements({ "&": "&amp;", '"': "&quot;", "\r": "&#13;" });

interface Open {
  /** The lower-case name of an HTML element; `""` for any other, which is written as XML. */
  readonly name: string;
  /** `svg` or `math` if the content is in that language. */
  readonly language: string;
  readonly parent: Open | undefined;
  /** Whether it is a `<meta>` that ours replaces. */
  dropped?: boolean;
}

/** The html output method (XSLT 1.0 §16.2), for today's HTML parsers. */
export class HtmlSerializer extends XmlSerializer {
  private open: Open = { name: "", language: "", parent: undefined };
  private rawText = "";
  private atContentStart = false;

  override startElement(tag: Tag, empty: boolean): void {
    this.expectMarkup();
    const parent = this.open;
    const lower = tag.name.qualified.toLowerCase();
    const language = parent.language || (lower === "svg" || lower === "math" ? lower : "");
    // A parser knows an element by its name alone, so a script is a script in any namespace.
    const inHtml =
      !tag.uri || tag.uri === "http://www.w3.org/1999/xhtml" || html.RAW_TEXT.has(lower);
    const name = inHtml && !language ? lower : "";
    this.open = {
      name,
      language: html.INTEGRATION_POINTS.has(`${language}:${lower}`) ? "" : language,
      parent,
    };

    if (html.VOID.has(name) && !empty)
      fail("INVALID_STRUCTURE", `<${name}> cannot have content in HTML`);
    // Some parsers ignore these tags there, and would read their text as markup.
    if (html.RAW_TEXT.has(name) && name !== "script" && this.isInside("select")) {
      fail("INVALID_STRUCTURE", `In HTML, <select> cannot hold <${name}>`);
    }
    if (name === "meta" && parent.name === "head" && !this.settings.omitMetaTag) {
      this.open.dropped = tag.attributes.some(namesEncoding);
      if (this.open.dropped) return;
    }
    if (!html.BLOCK.has(name)) this.indenter?.foundText();
    if (name) this.writeStartTag(tag, name);
    else super.startElement(tag, empty && language !== "");
  }

  override endElement(tag: Tag, empty: boolean): void {
    const { name, dropped, parent } = this.open;
    if (this.rawText !== "") this.writeRawText(name);
    this.open = parent as Open;
    this.atContentStart = false;
    if (dropped || html.VOID.has(name)) return;
    if (name) {
      this.indenter?.close();
      this.output.text += tag.name.end;
    } else {
      const foreign = this.open.language !== "" || /^(svg|math)$/i.test(tag.name.qualified);
      super.endElement(tag, empty && foreign);
    }
  }

  override text(text: string): void {
    if (html.RAW_TEXT.has(this.open.name)) {
      this.rawText += cleanText(text, this.settings, "text");
    } else if (text !== "") {
      if (this.atContentStart && text[0] === "\n") this.output.text += "\n";
      this.atContentStart = false;
      super.text(text);
    }
  }

  override cdata(text: string): void {
    this.text(text);
  }

  override raw(text: string, topLevel: boolean): void {
    if (this.rawText !== "") this.writeRawText(this.open.name);
    this.atContentStart = false;
    super.raw(text, topLevel);
  }

  override entityRef(name: string): void {
    if (html.RAW_TEXT.has(this.open.name)) this.expectMarkup();
    this.atContentStart = false;
    super.entityRef(name);
  }

  override comment(text: string): void {
    this.expectMarkup();
    // In HTML, "<!-->" and "<!--->" are whole comments.
    super.comment(this.insideNoscript(text).replace(/^-?>/, " $&"));
  }

  override instruction(target: string, data: string): void {
    this.expectMarkup();
    if (/>|<\//.test(data)) fail("INVALID_VALUE", 'In HTML, a processing instruction ends at ">"');
    this.writeMarkup(`<?${target}${data && ` ${data}`}>`, "a processing instruction");
  }

  private writeStartTag(tag: Tag, name: string): void {
    this.beforeMarkup();
    this.output.compact();
    this.checkNames(tag);
    this.output.text += `${tag.name.open}${tag.attributes.map(this.attribute, this).join("")}>`;
    if (html.VOID.has(name)) return;
    this.atContentStart = html.PREFORMATTED.has(name);
    const verbatim = this.atContentStart || html.RAW_TEXT.has(name) || !html.BLOCK.has(name);
    this.indenter?.open(verbatim || this.preservesSpace(tag));
    if (name === "head" && !this.settings.omitMetaTag) {
      const type = this.settings.mediaType ?? "text/html";
      this.writeMarkup(
        `<meta http-equiv="Content-Type" content="${type}; charset=${this.encoding.name}">`,
      );
    }
  }

  private attribute({ name, value }: Attribute): string {
    const lower = name.qualified.toLowerCase();
    if (html.BOOLEAN_ATTRIBUTES.has(lower)) {
      // To HTML, checked="false" is checked.
      if (value === "false") return "";
      if (value === "true" || value.toLowerCase() === lower) return ` ${name.qualified}`;
    }
    let text = this.insideNoscript(
      cleanText(value, this.settings, `the attribute ${name.qualified}`),
    );
    if (this.settings.escapeUriAttributes && html.URI_ATTRIBUTES.has(lower)) {
      text = text.replace(/[^\0-~]+/g, encodeURI);
    }
    return `${name.assign}${this.escaper.attribute(text, name.qualified, ATTRIBUTE)}"`;
  }

  private writeRawText(name: string): void {
    const text = this.insideNoscript(this.rawText);
    this.rawText = "";
    // After "<!--" and "<script", a script's own end tag no longer ends it.
    const comment = name === "script" ? text.indexOf("<!--") : -1;
    if (
      text.toLowerCase().includes(`</${name}`) ||
      (comment >= 0 && /<script/i.test(text.slice(comment)))
    ) {
      fail(
        "INVALID_VALUE",
        `This text would change where <${name}> ends. Escape its "<", in JavaScript and JSON as \\u003c`,
      );
    }
    this.output.text += this.escaper.literal(text, `<${name}>`);
  }

  /** With scripts on, `<noscript>` is raw text too, and ends at the first sight of its end tag. */
  private insideNoscript(text: string): string {
    if (/<\/noscript/i.test(text) && this.isInside("noscript")) {
      fail("INVALID_VALUE", "This text would end <noscript>");
    }
    return text;
  }

  private isInside(name: string): boolean {
    let open: Open | undefined = this.open;
    while (open && open.name !== name) open = open.parent;
    return open !== undefined;
  }

  private expectMarkup(): void {
    const { name } = this.open;
    this.atContentStart = false;
    if (html.RAW_TEXT.has(name) || html.ESCAPABLE_TEXT.has(name)) {
      fail("INVALID_STRUCTURE", `In HTML, <${name}> holds only text`);
    }
  }
}

function namesEncoding({ name, value }: Attribute): boolean {
  return /^(charset=|http-equiv=content-type$)/i.test(`${name.qualified}=${value}`);
}
