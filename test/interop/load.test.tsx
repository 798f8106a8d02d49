import { once } from "node:events";
import { expect, test } from "vitest";
import { query } from "../support/libxml.js";
import { prepareLoad } from "../support/load.js";
import { root } from "../support/package.js";
import { start, urlPrintedBy } from "../support/servers.js";

test("under slow and vanishing clients, the example server stays right and holds no more memory", async () => {
  const server = start(
    process.execPath,
    [
      "--expose-gc",
      "--import",
      "tsx",
      "--import",
      "./test/support/report-memory.js",
      "examples/server.tsx",
    ],
    {
      cwd: root,
      env: { ...process.env, PORT: "0" },
      stdio: ["ignore", "pipe", "pipe", "ipc"],
    },
  );
  const { expected, round } = await prepareLoad(await urlPrintedBy(server));
  expect(query(expected.get("/sitemap.xml"), "count(/*/*)")).toBe("10002");

  const memoryAfter = async (rounds) => {
    for (let i = 0; i < rounds; i++) expect(await round()).toBe(0);
    server.send("memory");
    return (await once(server, "message"))[0];
  };
  const warm = await memoryAfter(5);
  // These rounds send about 100 MB to 960 clients, so holding on to a twentieth of it would show.
  expect((await memoryAfter(30)) - warm).toBeLessThan(5_000_000);
  expect(server.errors).toBe("");
});
