// A million sitemap entries. "memory" streams them under the small heap that it was started with;
// "time" compares each stream with render, per byte.

import { type OutputOptions, render, renderToStream } from "xml-tsx";
import { measure } from "../measure.ts";

const COUNT = 1_000_000;

const Entry = ({ n }: { n: number }) => (
  <url>
    <loc>{`https://example.com/products/${n}`}</loc>
    <lastmod>2024-01-02</lastmod>
    <priority>{0.5}</priority>
  </url>
);

function* syncEntries() {
  for (let n = 0; n < COUNT; n++) yield <Entry n={n} />;
}

async function* asyncEntries() {
  for (let n = 0; n < COUNT; n++) yield <Entry n={n} />;
}

async function drain(entries: typeof syncEntries | typeof asyncEntries, options: OutputOptions) {
  let bytes = 0;
  for await (const chunk of renderToStream(<urlset>{entries()}</urlset>, options))
    bytes += chunk.length;
  return bytes;
}

for (const options of [{}, { indent: 2 }]) {
  const label = `A million entries, ${"indent" in options ? "indented" : "not indented"}`;
  if (process.argv[2] === "memory") {
    const sizes = [await drain(syncEntries, options), await drain(asyncEntries, options)];
    console.log(
      `${label}: ${sizes.map((size) => `${Math.round(size / 1e6)} MB`).join(" and ")} streamed`,
    );
  } else {
    const times = await measure(
      {
        render: () => Buffer.from(render(<urlset>{syncEntries()}</urlset>, options)),
        sync: () => drain(syncEntries, options),
        async: () => drain(asyncEntries, options),
      },
      3,
    );
    const ratio = (time: number): string => `${(time / times.render).toFixed(2)}×`;
    console.log(
      `${label}: ${ratio(times.sync)} render's time from a generator, ${ratio(times.async)} from an async one`,
    );
  }
}
