import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect } from "vitest";
import * as core from "xml-tsx";
import * as runtime from "xml-tsx/jsx-runtime";
import * as schema from "xml-tsx/schema";
import { node, root } from "./package.js";

export const cli = (args, options) => node([join(root, "dist/src/cli/main.js"), ...args], options);

export const fixture = (name) => join(root, "test/schema/schemas", name);

export const fixtureText = (name) => readFileSync(fixture(name), "utf8");

export function generated(file, ...flags) {
  const { stdout, stderr, status } = cli(["generate", file, ...flags]);
  expect([stderr, status]).toEqual(["", 0]);
  return stdout;
}

/** Compiles a generated module, and gives its exports. */
export function load(source, loader = "ts") {
  const modules = { "xml-tsx": core, "xml-tsx/jsx-runtime": runtime, "xml-tsx/schema": schema };
  const module = { exports: {} };
  new Function("module", "require", transformSync(source, { loader, format: "cjs" }).code)(
    module,
    (name) => modules[name],
  );
  return module.exports;
}
