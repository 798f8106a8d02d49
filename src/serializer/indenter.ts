import { isWhitespace } from "../xml/characters.ts";
import type { Output } from "./output.ts";

/** How many characters of an element a stream holds back before it takes it for element-only. */
const HOLD_BACK = 64 * 1024;

/** An open element with no text so far. Its content is kept both ways until that is certain. */
interface Level {
  indented: string;
  verbatim: string;
  /** Whether `indented` may be sent, although text could still come. */
  released: boolean;
}

/**
 * Adds line breaks where they cannot change text. Text as an element's last child takes back every
 * break inside that element, so both versions are built; as ropes, they share their characters.
 */
export class Indenter {
  /** The characters in `levels`. */
  size = 0;
  private readonly output: Output;
  private readonly unit: string;
  private readonly lineStarts: string[];
  private readonly levels: Level[];
  private level: Level;
  /** Whether the open element has had no child yet, and so has no level. */
  private childless = false;
  private started = false;
  /** How deep the walk is in an element that is not indented. */
  private verbatimDepth = 0;
  /** Whitespace that is either layout or text, depending on what follows. */
  private space = "";

  constructor(output: Output, unit: string, newline: string, fragment: boolean) {
    this.output = output;
    this.unit = unit;
    this.lineStarts = [newline];
    this.level = { indented: "", verbatim: "", released: !fragment };
    this.levels = [this.level];
  }

  /** Call before a start tag, comment, processing instruction, doctype or declaration. */
  beforeMarkup(): void {
    if (this.verbatimDepth > 0 || this.spaceIsText()) return;
    if (this.childless) {
      this.append("", "");
      this.level = { indented: "", verbatim: "", released: false };
      this.levels.push(this.level);
      this.childless = false;
    }
    this.breakLine(this.started ? this.lineStart(this.levels.length - 1) : "");
    this.started = true;
  }

  /** Call after a start tag that is not also the end tag. */
  open(preserve: boolean): void {
    if (this.verbatimDepth > 0 || preserve) this.verbatimDepth++;
    else this.childless = true;
  }

  /** Call before text. True means that it is whitespace which the indenter has taken. */
  takesText(text: string, escaped: string): boolean {
    if (this.verbatimDepth > 0) return false;
    if (text.charCodeAt(0) <= 0x20 && isWhitespace(text)) {
      this.space += escaped;
      return true;
    }
    this.foundText();
    return false;
  }

  /** The open element has text: nothing is added anywhere inside it. */
  foundText(): void {
    if (this.verbatimDepth > 0) return;
    if (!this.childless) {
      const { indented, verbatim } = this.leaveLevel();
      this.size -= indented.length;
      this.output.text = verbatim + this.output.text;
    }
    if (this.space !== "") this.output.text += this.space;
    this.space = "";
    this.childless = false;
    this.verbatimDepth = 1;
  }

  /** Call before an end tag. */
  close(): void {
    if (this.childless) this.foundText();
    if (this.verbatimDepth > 0 || this.spaceIsText()) {
      this.verbatimDepth--;
      return;
    }
    this.breakLine(this.lineStart(this.levels.length - 2));
    const { indented, verbatim } = this.leaveLevel();
    this.level.indented += indented;
    this.level.verbatim += verbatim;
  }

  end(): void {
    if (!this.started) this.foundText();
    if (this.verbatimDepth === 0 && !this.spaceIsText()) this.level.released = true;
  }

  /** Takes the output that can no longer change. */
  take(): string {
    let taken = "";
    for (const level of this.levels) {
      level.released ||= this.size + this.output.text.length > HOLD_BACK;
      if (!level.released) return taken;
      taken += level.indented;
      this.size -= level.indented.length;
      level.indented = level.verbatim = "";
    }
    taken += this.output.text;
    this.output.text = "";
    return taken;
  }

  /** Whitespace between tags is layout only if it has a line break. */
  private spaceIsText(): boolean {
    if (this.space === "" || this.space.includes("\n")) return false;
    this.foundText();
    return true;
  }

  private breakLine(lineStart: string): void {
    this.append(lineStart, this.space);
    this.space = "";
  }

  private append(indented: string, verbatim: string): void {
    const { text } = this.output;
    this.level.indented += text + indented;
    this.level.verbatim += text + verbatim;
    this.size += text.length + indented.length;
    this.output.text = "";
  }

  private leaveLevel(): Level {
    const left = this.levels.pop() as Level;
    this.level = this.levels[this.levels.length - 1] as Level;
    return left;
  }

  private lineStart(depth: number): string {
    this.lineStarts[depth] ??= this.lineStarts[depth - 1] + this.unit;
    return this.lineStarts[depth];
  }
}
