import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Runs a program that the interop suite needs, and gives its output. A missing one is a failure. */
export function run(command, args, options) {
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (error) {
    throw new Error(`${command} did not run. .ci/run lists the packages to install`, {
      cause: error,
    });
  }
  if (status !== 0) {
    throw new Error(`${command} ended with ${status}:\n${stderr}${stdout}`.slice(0, 4000));
  }
  return stdout;
}

/** Debian's Python, which has the packages that .ci/run installs. */
export const PYTHON = "/usr/bin/python3";

const CORPUS =
  process.env.XML_TSX_CORPUS ?? fileURLToPath(new URL("../../../shared/corpus", import.meta.url));

/** Whether the public schemas and samples, which are not ours to ship, are at hand. */
export const hasCorpus = existsSync(CORPUS);

export const corpus = (path) => join(CORPUS, path);

/** Throws with xmllint's complaints unless the XML is valid. */
export function xmllint(xsd, input) {
  run("xmllint", ["--noout", "--nonet", "--schema", xsd, "-"], { input });
  return "valid";
}
