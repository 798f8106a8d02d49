import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { render } from "xml-tsx";
import { Sitemap } from "xml-tsx/feeds";
import { writeSitemaps } from "xml-tsx/node";
import { DATE, fullAtom, fullUrl, LINK, REPLACE } from "../support/feeds.jsx";
import { root, scratch } from "../support/package.js";
import { start, urlPrintedBy } from "../support/servers.js";
import { corpus, hasCorpus, PYTHON, run, xmllint } from "../support/tools.js";

let url = "";
beforeAll(async () => {
  const env = { ...process.env, PORT: "0", TZ: "Pacific/Auckland" };
  url = await urlPrintedBy(
    start(process.execPath, ["--import", "tsx", "examples/server.tsx"], { cwd: root, env }),
  );
});

const served = async (path) => (await fetch(url + path)).text();

const FEEDPARSER = `
import feedparser, json, sys
feed = feedparser.parse(sys.argv[1])
again = [feedparser.parse(sys.argv[1], etag=feed.etag), feedparser.parse(sys.argv[1], modified=feed.modified)]
entry = feed.entries[0]
date = entry.get("published_parsed") or entry.updated_parsed
print(json.dumps([bool(feed.bozo), feed.version, feed.feed.title, entry.title, date[:5], [a.status for a in again]]))`;

test.each([
  ["/rss.xml", "rss20"],
  ["/atom.xml", "atom10"],
  ["/podcast.xml", "rss20"],
])("feedparser reads %s, and then gets 304", (path, version) => {
  expect(JSON.parse(run(PYTHON, ["-c", FEEDPARSER, url + path]))).toEqual([
    false,
    version,
    "Salt & Pepper",
    "Crème brûlée in < 1 hour 🍮",
    [2024, 3, 2, 9, 30],
    [304, 304],
  ]);
});

describe.runIf(hasCorpus)("against the published schemas", () => {
  test("jing passes Atom", async () => {
    const files = {
      "full.xml": render(fullAtom, { ...REPLACE, indent: 2 }),
      "served.xml": await served("/atom.xml"),
    };
    expect(
      run("jing", ["-c", corpus("atom/atom.rnc"), ...Object.keys(files)], { cwd: scratch(files) }),
    ).toBe("");
  });

  test("xmllint passes the served sitemap, written ones and their index", async () => {
    const { index, sitemaps } = await writeSitemaps(
      scratch(),
      [{ loc: `${LINK} é`, lastmod: DATE, priority: 1e-7 }],
      { baseUrl: LINK.split("?")[0] },
    );
    expect(xmllint(corpus("sitemap/sitemap.xsd"), await served("/sitemap.xml"))).toBe("valid");
    expect(xmllint(corpus("sitemap/sitemap.xsd"), readFileSync(sitemaps[0]))).toBe("valid");
    expect(xmllint(corpus("sitemap/siteindex.xsd"), readFileSync(index))).toBe("valid");
  });

  test("xmllint finds the extensions where the sitemap schema allows them", () => {
    // Google's own schemas are not at hand, so the wildcard is relaxed to check their place alone.
    const lax = readFileSync(corpus("sitemap/sitemap.xsd"), "utf8").replaceAll('"strict"', '"lax"');
    expect(
      xmllint(
        join(scratch({ "lax.xsd": lax }), "lax.xsd"),
        render(<Sitemap>{fullUrl}</Sitemap>, REPLACE),
      ),
    ).toBe("valid");
  });
});
