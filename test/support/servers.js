import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll } from "vitest";

const stops = [];
afterAll(() => {
  for (const stop of stops) stop();
});

/** Serves on a free loopback port until the test file ends, and gives the URL. */
export async function serve(handler) {
  const server = handler.listen && handler.closeAllConnections ? handler : createServer(handler);
  await once(server.listen(0, "127.0.0.1"), "listening");
  stops.push(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Starts a program, which is ended with the test file. */
export function start(command, args, options) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  child.errors = "";
  child.stderr.on("data", (data) => {
    child.errors += data;
  });
  stops.push(() => child.kill());
  return child;
}

/** The loopback URL that a server prints once it listens. */
export function urlPrintedBy(child) {
  return new Promise((resolve, reject) => {
    child.stdout.on("data", (data) => {
      const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(data) ?? [];
      if (url) resolve(url);
    });
    child
      .on("error", reject)
      .on("close", () => reject(new Error(`The server ended:\n${child.errors}`)));
  });
}
