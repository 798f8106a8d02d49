import { randomUUID } from "node:crypto";
import { open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { createGzip } from "node:zlib";
import { describe, XmlError } from "../xml/error.ts";

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export function toPath(path: string | URL): string {
  try {
    return typeof path === "string" ? path : fileURLToPath(path);
  } catch (cause) {
    const message = `A path has to be a string or a local file: URL, not ${describe(path)}`;
    throw new XmlError("INVALID_VALUE", message, { cause });
  }
}

/** Turns the failure of a file operation into an `XmlError` that names the file. */
export function io<T>(verb: "read" | "write", file: string, operation: Promise<T>): Promise<T> {
  return operation.catch((cause: Error) => {
    // Node's own message may go on to name a temporary file.
    const reason = cause.message.replace(/, \w+( '.*)?$/s, "");
    throw Object.assign(new XmlError("IO_ERROR", `Cannot ${verb} ${file}: ${reason}`, { cause }), {
      file,
    });
  });
}

/** A file that is written in full, and has yet to take the place of the old one. */
export interface StagedFile {
  commit(): Promise<void>;
  discard(): Promise<void>;
}

/** Writes next to `path`, gzipped if that ends in `.gz`. A failure leaves nothing behind. */
export async function stageFile(path: string, chunks: Chunks): Promise<StagedFile> {
  const writing = <T>(operation: Promise<T>): Promise<T> => io("write", path, operation);
  // Renaming would replace a link, a pipe or a device itself, where the caller means its far end.
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  const direct = existing !== undefined && !existing.isFile();
  const temporary = direct ? target : join(dirname(target), `.xml-tsx-${randomUUID()}.tmp`);
  const discard = async (): Promise<void> => {
    if (!direct) await rm(temporary, { force: true });
  };

  const file = await writing(open(temporary, direct ? "w" : "wx", existing?.mode));
  const write = async (source: Chunks): Promise<void> => {
    for await (const chunk of source) await writing(file.writeFile(chunk));
  };
  try {
    await (path.endsWith(".gz") ? pipeline(chunks, createGzip(), write) : write(chunks));
    if (existing && !direct) await writing(file.chmod(existing.mode));
    if (!direct) await writing(file.sync());
  } catch (error) {
    await file.close().finally(discard);
    throw error;
  }
  await writing(file.close());
  return {
    discard,
    commit: async () => {
      if (!direct) await writing(rename(temporary, target)).finally(discard);
    },
  };
}

/** Replaces a file in one step, so that a failure leaves the old one whole. */
export async function replaceFile(path: string, chunks: Chunks): Promise<void> {
  await (await stageFile(path, chunks)).commit();
}
