import Builder from "fast-xml-builder";
import { render } from "xml-tsx";
import { create } from "xmlbuilder2";
import { text } from "./escape.ts";
import { measure } from "./measure.ts";
import { type Post, posts } from "./workloads/posts.ts";

const DC = "http://purl.org/dc/elements/1.1/";

const Item = ({ post }: { post: Post }) => (
  <item>
    <title>{post.title}</title>
    <link>{post.url}</link>
    <guid isPermaLink="false">{post.id}</guid>
    <dc:creator>{post.author}</dc:creator>
    <pubDate>{post.date.toUTCString()}</pubDate>
    <category>{post.category}</category>
    <description>{post.summary}</description>
  </item>
);

const item = (post: Post): string =>
  `<item><title>${text(post.title)}</title><link>${text(post.url)}</link><guid isPermaLink="false">${text(post.id)}</guid><dc:creator>${text(post.author)}</dc:creator><pubDate>${post.date.toUTCString()}</pubDate><category>${text(post.category)}</category><description>${text(post.summary)}</description></item>`;

const object = (all: Post[]) => ({
  rss: {
    "@version": "2.0",
    "@xmlns:dc": DC,
    channel: {
      item: all.map((post) => ({
        title: post.title,
        link: post.url,
        guid: { "@isPermaLink": "false", "#": post.id },
        "dc:creator": post.author,
        pubDate: post.date.toUTCString(),
        category: post.category,
        description: post.summary,
      })),
    },
  },
});

const builder = new Builder({
  ignoreAttributes: false,
  attributeNamePrefix: "@",
  textNodeName: "#",
});

for (const count of [20, 1000]) {
  const all = posts(count);
  const times = await measure({
    template: () =>
      Buffer.from(
        `<rss version="2.0" xmlns:dc="${DC}"><channel>${all.map(item).join("")}</channel></rss>`,
      ),
    render: () =>
      Buffer.from(
        render(
          <rss version="2.0" xmlns:dc={DC}>
            <channel>
              {all.map((post) => (
                <Item post={post} />
              ))}
            </channel>
          </rss>,
        ),
      ),
    "fast-xml-builder": () => Buffer.from(builder.build(object(all))),
    xmlbuilder2: () => Buffer.from(create(object(all)).end()),
  });
  console.log(`RSS, ${count} items`);
  for (const [name, time] of Object.entries(times)) {
    console.log(`  ${name}: ${time.toFixed(3)} ms, ${(time / times.template).toFixed(2)}×`);
  }
}

const siblings = (count: number) => () =>
  render(
    <a>
      {Array.from({ length: count }, (_, i) => (
        <b>{i}</b>
      ))}
    </a>,
  );
const { small, large } = await measure({ small: siblings(100_000), large: siblings(1_000_000) }, 5);
console.log(`A million siblings take ${(large / small).toFixed(1)}× the time of 100,000`);
