import { fresh, words } from "./workload.ts";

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

const prose = (seed: number, count: number): string => words(WORDS, seed, count);

/** Blog posts. Every summary has markup; some titles have an ampersand or a curly quote. */
export function posts(count: number): Post[] {
  return fresh(
    Array.from({ length: count }, (_, i) => ({
      id: `post-${i}`,
      title: `${prose(i, 5)}${i % 5 === 0 ? " & more" : ""}${i % 7 === 3 ? " “live”" : ""}`,
      url: `https://example.com/blog/${i}${i % 4 === 0 ? "?a=1&b=2" : ""}`,
      author: `Author ${i % 9}`,
      date: new Date(Date.UTC(2024, 0, 1) + i * 3_600_000),
      category: prose(i, 1),
      summary: `<p>${prose(i, 35)} <em>${prose(i + 1, 3)}</em> ${prose(i + 2, 20)}</p>`,
    })),
  );
}
