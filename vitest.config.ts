import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig(({ mode }) => ({
  oxc: { jsx: { runtime: "automatic", importSource: "xml-tsx", throwIfNamespace: false } },
  resolve: {
    alias: [
      { find: /^xml-tsx$/, replacement: source("src/index.ts") },
      { find: "xml-tsx/jsx-runtime", replacement: source("jsx-runtime/index.ts") },
      { find: "xml-tsx/jsx-dev-runtime", replacement: source("jsx-runtime/dev.ts") },
      { find: /^xml-tsx\/(\w+)$/, replacement: source("src/$1/index.ts") },
    ],
  },
  test: {
    include: [mode === "interop" ? "test/interop/*.test.tsx" : "test/**/*.test.tsx"],
    exclude: mode === "interop" ? [] : ["test/interop"],
    globalSetup: "test/support/build.js",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
