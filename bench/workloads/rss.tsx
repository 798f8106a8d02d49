import { text } from "../escape.ts";
import { type Post, posts } from "./posts.ts";
import { DECLARATION, type Workload } from "./workload.ts";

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

const fields = (post: Post) => ({
  title: post.title,
  link: post.url,
  guid: { "@isPermaLink": "false", "#": post.id },
  "dc:creator": post.author,
  pubDate: post.date.toUTCString(),
  category: post.category,
  description: post.summary,
});

export function rss(count: number): Workload {
  const all = posts(count);
  return {
    name: `RSS, ${count.toLocaleString("en")} items`,
    tree: () => (
      <rss version="2.0" xmlns:dc={DC}>
        <channel>
          {all.map((post) => (
            <Item post={post} />
          ))}
        </channel>
      </rss>
    ),
    template: () =>
      `${DECLARATION}<rss version="2.0" xmlns:dc="${DC}"><channel>${all.map(item).join("")}</channel></rss>`,
    object: () => ({
      rss: { "@version": "2.0", "@xmlns:dc": DC, channel: { item: all.map(fields) } },
    }),
  };
}
