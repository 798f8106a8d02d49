import { once } from "node:events";
import { get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";

const PATHS = ["/rss.xml", "/atom.xml", "/podcast.xml", "/sitemap.xml"];

async function request(url, headers) {
  const outgoing = get(url, { headers, agent: false });
  const [response] = await once(outgoing, "response");
  return response;
}

async function bodyOf(response, pause = 0) {
  const chunks = [];
  for await (const chunk of response) {
    chunks.push(chunk);
    if (pause) await sleep(pause);
  }
  return Buffer.concat(chunks);
}

/**
 * Makes a function that sends one bounded round of mixed clients to the example server: quick, slow,
 * conditional and vanishing. It gives the number of responses that were wrong.
 */
export async function prepareLoad(url) {
  const expected = new Map();
  for (const path of PATHS) expected.set(path, await bodyOf(await request(url + path)));

  const clients = [
    async (path) => (await bodyOf(await request(url + path))).equals(expected.get(path)),
    async (path) => (await bodyOf(await request(url + path), 5)).equals(expected.get(path)),
    async (path) => {
      const response = await request(url + path, { "if-modified-since": new Date().toUTCString() });
      return response.statusCode === 304 && (await bodyOf(response)).length === 0;
    },
    async (path) => {
      const response = await request(url + path);
      response.destroy();
      return response.statusCode === 200;
    },
  ];
  const round = async () => {
    const visits = [1, 2].flatMap(() => clients.flatMap((client) => PATHS.map(client)));
    return (await Promise.all(visits)).filter((right) => !right).length;
  };
  return { expected, round };
}
