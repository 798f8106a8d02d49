import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** A folder with these files, which is removed after the test file has run. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "xml-tsx-"));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A user's project with the built package installed, along with these other packages. */
export function project(files = {}, packages = []) {
  const folder = scratch({ "package.json": '{ "type": "module" }', ...files });
  for (const name of ["dist", "package.json"]) {
    cpSync(join(root, name), join(folder, "node_modules/xml-tsx", name), { recursive: true });
  }
  const { dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const name of [...Object.keys(dependencies), ...packages]) {
    mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
    symlinkSync(join(root, "node_modules", name), join(folder, "node_modules", name), "junction");
  }
  return folder;
}

export function node(args, options) {
  return spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
}

/** Runs strict tsc on a project, and gives what it complains of. */
export function tsc(folder, compilerOptions = {}, compiler = "typescript") {
  const defaults = {
    strict: true,
    noUncheckedIndexedAccess: true,
    target: "es2022",
    module: "nodenext",
    jsx: "react-jsx",
    jsxImportSource: "xml-tsx",
    types: [],
    noEmit: true,
  };
  const config = { compilerOptions: { ...defaults, ...compilerOptions } };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  const { stdout, stderr, status } = node([join(root, "node_modules", compiler, "bin/tsc")], {
    cwd: folder,
  });
  return stdout + stderr || (status === 0 ? "" : `tsc ended with ${status}`);
}
