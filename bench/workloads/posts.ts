export interface Post {
  id: string;
  title: string;
  url: string;
  author: string;
  date: Date;
  category: string;
  summary: string;
}

const WORDS = "the quick river of small machines carries every message across a quiet valley".split(
  " ",
);

const words = (seed: number, count: number): string =>
  Array.from({ length: count }, (_, i) => WORDS[(seed * 7 + i * i) % WORDS.length]).join(" ");

/** As data from a database is: flat strings, with no rope left over from building them. */
export const fresh = <T>(data: T): T => structuredClone(data);

/** Blog posts. Every summary has markup; some titles have an ampersand or a curly quote. */
export function posts(count: number): Post[] {
  return fresh(
    Array.from({ length: count }, (_, i) => ({
      id: `post-${i}`,
      title: `${words(i, 5)}${i % 5 === 0 ? " & more" : ""}${i % 7 === 3 ? " “live”" : ""}`,
      url: `https://example.com/blog/${i}${i % 4 === 0 ? "?a=1&b=2" : ""}`,
      author: `Author ${i % 9}`,
      date: new Date(Date.UTC(2024, 0, 1) + i * 3_600_000),
      category: words(i, 1),
      summary: `<p>${words(i, 35)} <em>${words(i + 1, 3)}</em> ${words(i + 2, 20)}</p>`,
    })),
  );
}
