import { text } from "../escape.ts";
import { DECLARATION, fresh, type Workload, words } from "./workload.ts";

const WORDS = "静かな 谷を 越えて 小さな 機械が 手紙を 運ぶ。 消息 穿过 山谷， 강을 건너".split(
  " ",
);

const articles = fresh(
  Array.from({ length: 500 }, (_, i) => ({
    id: i,
    heading: words(WORDS, i, 6, "") + (i % 10 === 0 ? " Q&A" : ""),
    paragraphs: [0, 1, 2].map((n) => words(WORDS, i + n, 50, "")),
  })),
);

type ArticleData = (typeof articles)[number];

const Article = ({ of }: { of: ArticleData }) => (
  <article id={of.id}>
    <heading>{of.heading}</heading>
    {of.paragraphs.map((paragraph) => (
      <p>{paragraph}</p>
    ))}
  </article>
);

const article = (of: ArticleData): string =>
  `<article id="${of.id}"><heading>${text(of.heading)}</heading>${of.paragraphs.map((paragraph) => `<p>${text(paragraph)}</p>`).join("")}</article>`;

export const cjk = (): Workload => ({
  name: "CJK, 500 articles",
  tree: () => (
    <articles>
      {articles.map((one) => (
        <Article of={one} />
      ))}
    </articles>
  ),
  template: () => `${DECLARATION}<articles>${articles.map(article).join("")}</articles>`,
  object: () => ({
    articles: {
      article: articles.map(({ id, heading, paragraphs }) => ({
        "@id": id,
        heading,
        p: paragraphs,
      })),
    },
  }),
});
