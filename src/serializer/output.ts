const CHUNK = 16 * 1024;

/**
 * Text under construction. Engines keep a concatenation as a tree of its pieces, which in a large
 * document would outlive many garbage collections, so it is flattened a chunk at a time.
 */
export class Output {
  /** The newest text. Writers append to it directly. */
  text = "";
  private chunks = "";

  get length(): number {
    return this.chunks.length + this.text.length;
  }

  /** Call now and then. */
  compact(): void {
    if (this.text.length < CHUNK) return;
    this.text.charCodeAt(0); // reading a character flattens the string
    this.chunks += this.text;
    this.text = "";
  }

  take(): string {
    const all = this.chunks + this.text;
    this.chunks = this.text = "";
    return all;
  }
}
