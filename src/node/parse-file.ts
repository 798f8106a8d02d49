import { createReadStream } from "node:fs";
import type { Document } from "@xmldom/xmldom";
import { parse } from "../dom/parse.ts";
import { type ParseOptions, resolveParseOptions } from "../parser/options.ts";
import { inFile } from "../xml/error.ts";
import { io, toPath } from "./files.ts";

/** `parse` for a file. Its errors name the file. */
export async function parseFile(path: string | URL, options?: ParseOptions): Promise<Document> {
  const file = toPath(path);
  const { maxSize } = resolveParseOptions(options);
  const bytes = await readBytes(file, createReadStream(file), maxSize);
  return inFile(file, () => parse(bytes, options));
}

/** Reads a stream, but stops once it has more than the parser would take. */
export function readBytes(
  name: string,
  stream: AsyncIterable<Uint8Array>,
  maxSize: number,
): Promise<Uint8Array> {
  const collect = async (): Promise<Uint8Array> => {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of stream) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxSize) break;
    }
    return Buffer.concat(chunks);
  };
  return io("read", name, collect());
}
