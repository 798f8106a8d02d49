import { cleanText } from "../xml/characters.ts";
import type { Attribute, DoctypeEvent, Sink, Tag } from "../xml/events.ts";
import { Escaper } from "./escaper.ts";
import { Indenter } from "./indenter.ts";
import { matchesAny } from "./name-patterns.ts";
import type { Settings } from "./options.ts";
import { Output } from "./output.ts";

/** Writes events as XML text. The other output methods are variations of it. */
export class XmlSerializer implements Sink {
  readonly checksCharacters = true;
  protected readonly settings: Settings;
  protected readonly output = new Output();
  protected readonly escaper: Escaper;
  protected readonly indenter: Indenter | undefined;
  /** The declaration waits for the first node, so that an early failure has sent nothing. */
  protected needsDeclaration: boolean;
  /** For each open element, whether its text is written as CDATA. */
  private readonly inCdataElement: boolean[] | undefined;
  /** Adjacent text, gathered to share one section. */
  private cdataText = "";

  constructor(settings: Settings) {
    const { indent, newline, fragment } = settings;
    this.settings = settings;
    this.escaper = new Escaper(settings);
    this.needsDeclaration = settings.declaration && !fragment;
    if (settings.cdataSectionElements) this.inCdataElement = [];
    if (indent !== undefined && indent !== 0) {
      const unit = typeof indent === "number" ? " ".repeat(indent) : indent;
      this.indenter = new Indenter(this.output, unit, newline, fragment);
    }
  }

  /** How many characters have been written and not taken. */
  get size(): number {
    return this.output.length + (this.indenter?.size ?? 0);
  }

  /** Takes the text that can no longer change: after `end`, all that is left. */
  take(): string {
    return (this.indenter ?? this.output).take();
  }

  startElement(tag: Tag, empty: boolean): void {
    this.beforeMarkup();
    if (!this.indenter) this.output.compact();
    const { name, attributes } = tag;
    const closes = empty && this.settings.selfClose;
    if (attributes.length === 0 && !closes) {
      this.output.text += name.start;
    } else {
      let text = name.open;
      for (let i = 0; i < attributes.length; i++) {
        const { name, value } = attributes[i] as Attribute;
        text += `${name.assign}${this.escaper.attribute(value, name.qualified)}"`;
      }
      this.output.text += text + (closes ? "/>" : ">");
    }
    if (closes) return;
    this.indenter?.open(this.preservesSpace(tag));
    this.inCdataElement?.push(matchesAny(this.settings.cdataSectionElements, tag));
  }

  endElement(tag: Tag, empty: boolean): void {
    if (empty && this.settings.selfClose) return;
    if (this.inCdataElement) {
      this.flushCdata();
      this.inCdataElement.pop();
    }
    this.indenter?.close();
    this.output.text += tag.name.end;
  }

  text(text: string): void {
    if (this.inCdataElement?.at(-1)) {
      this.cdataText += cleanText(text, this.settings, "text");
      return;
    }
    const escaped = this.escaper.text(text);
    if (!this.indenter?.takesText(text, escaped)) this.output.text += escaped;
  }

  cdata(text: string): void {
    this.writeContent(this.escaper.cdata(text));
  }

  entityRef(name: string): void {
    this.writeContent(`&${name};`);
  }

  raw(text: string, topLevel: boolean): void {
    if (topLevel && !this.settings.fragment) this.writeMarkup(text);
    else this.writeContent(text);
  }

  comment(text: string): void {
    this.writeMarkup(`<!--${text}-->`);
  }

  instruction(target: string, data: string): void {
    this.writeMarkup(`<?${target}${data && ` ${data}`}?>`);
  }

  doctype({ name, publicId, systemId, internalSubset }: DoctypeEvent): void {
    let text = `<!DOCTYPE ${name}`;
    if (publicId !== undefined) text += ` PUBLIC "${publicId}"`;
    else if (systemId !== undefined) text += " SYSTEM";
    if (systemId !== undefined)
      text += systemId.includes('"') ? ` '${systemId}'` : ` "${systemId}"`;
    this.writeMarkup(internalSubset ? `${text} [${internalSubset}]>` : `${text}>`);
  }

  end(): void {
    this.indenter?.end();
  }

  protected preservesSpace(tag: Tag): boolean {
    for (const { name, value } of tag.attributes) {
      if (value === "preserve" && name.qualified === "xml:space") return true;
    }
    return matchesAny(this.settings.suppressIndentation, tag);
  }

  protected beforeMarkup(): void {
    if (this.needsDeclaration) this.writeDeclaration();
    if (this.cdataText !== "") this.flushCdata();
    this.indenter?.beforeMarkup();
  }

  protected writeMarkup(markup: string): void {
    this.beforeMarkup();
    this.output.text += markup;
  }

  /** Writes what counts as text, where indentation is concerned. */
  protected writeContent(markup: string): void {
    this.flushCdata();
    this.indenter?.foundText();
    this.output.text += markup;
  }

  private flushCdata(): void {
    const text = this.cdataText;
    if (text === "") return;
    this.cdataText = "";
    this.cdata(text);
  }

  private writeDeclaration(): void {
    const { version, standalone } = this.settings;
    const last = standalone === undefined ? "" : ` standalone="${standalone ? "yes" : "no"}"`;
    this.needsDeclaration = false;
    this.writeMarkup(`<?xml version="${version}" encoding="UTF-8"${last}?>`);
  }
}
