import { text } from "../escape.ts";
import { DECLARATION, fresh, type Workload } from "./workload.ts";

const SITEMAP = "http://www.sitemaps.org/schemas/sitemap/0.9";

interface Page {
  loc: string;
  lastmod: string;
  priority: number;
}

const Url = ({ page }: { page: Page }) => (
  <url>
    <loc>{page.loc}</loc>
    <lastmod>{page.lastmod}</lastmod>
    <priority>{page.priority}</priority>
  </url>
);

const url = (page: Page): string =>
  `<url><loc>${text(page.loc)}</loc><lastmod>${text(page.lastmod)}</lastmod><priority>${page.priority}</priority></url>`;

export function sitemap(): Workload {
  const pages = fresh(
    Array.from({ length: 50_000 }, (_, i) => ({
      loc: `https://example.com/products/${i}${i % 10 === 0 ? "?colour=red&size=2" : ""}`,
      lastmod: `2024-01-${10 + (i % 20)}`,
      priority: (i % 10) / 10,
    })),
  );
  return {
    name: "Sitemap, 50,000 URLs",
    tree: () => (
      <urlset xmlns={SITEMAP}>
        {pages.map((page) => (
          <Url page={page} />
        ))}
      </urlset>
    ),
    template: () => `${DECLARATION}<urlset xmlns="${SITEMAP}">${pages.map(url).join("")}</urlset>`,
    object: () => ({ urlset: { "@xmlns": SITEMAP, url: pages } }),
  };
}
