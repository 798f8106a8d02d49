import { parseAtomFeed } from "feedsmith";
import { expect, test } from "vitest";
import { render } from "xml-tsx";
import { Atom, AtomEntry } from "xml-tsx/feeds";
import { thrown } from "../support/errors.js";
import { DATE, fullAtom, LINK, READ, REPLACE } from "../support/feeds.jsx";
import { query } from "../support/libxml.js";

test("feedsmith reads back every field of Atom", () => {
  const feed = parseAtomFeed(render(fullAtom, REPLACE));
  const text = { value: READ };
  const updated = DATE.toISOString();
  expect(feed).toMatchObject({
    id: "urn:example:feed",
    title: text,
    subtitle: { type: "html", ...text },
    rights: text,
    updated,
    authors: [{ name: READ, email: "jo@example.com", uri: LINK }],
    contributors: [{ name: READ }],
    categories: [{ term: READ, scheme: LINK, label: READ }],
    generator: { text: READ, uri: LINK },
    icon: LINK,
    logo: LINK,
    links: ["alternate", "self", "hub", "next"].map((rel) => ({ rel, href: LINK })),
  });
  expect(feed.entries[0]).toMatchObject({
    id: LINK,
    title: text,
    summary: text,
    content: text,
    updated,
    published: updated,
    source: { title: text },
    links: [{ href: LINK }, { title: READ, length: 1 }],
  });
});

test("TSX content is XHTML, and is never indented", () => {
  const text = render(fullAtom, { ...REPLACE, indent: 2 });
  expect(text).toContain(
    '><div xmlns="http://www.w3.org/1999/xhtml"><p><b>a</b><i>b</i></p></div></content>',
  );
  expect(query(text, "//a:entry[3]/a:content", { a: "http://www.w3.org/2005/Atom" })).toBe("AQ==");
});

test.each([
  [{ author: undefined }, "needs author"],
  [{ link: undefined }, "needs link or content"],
  [{ title: undefined }, "needs title"],
  [{ id: "" }, "cannot be empty"],
  [{ content: { type: "text/html", value: <p /> } }, "a string for text/html"],
  [{ content: { src: LINK } }, "needs summary"],
  [{ summary: "s", content: { type: "image/png", value: "text" } }, "Uint8Array"],
  [{ title: { type: "html", value: <b /> } }, "has to be text"],
  [{ id: "42" }, "absolute IRI"],
  [{ links: { href: LINK } }, "Alternate links"],
])("an entry with %j throws: %s", (props, words) => {
  const entry = <AtomEntry id={LINK} title="t" updated={DATE} author="Jo" link={LINK} {...props} />;
  expect(
    thrown(() =>
      render(
        <Atom id={LINK} title="t" updated={DATE}>
          {entry}
        </Atom>,
      ),
    ).message,
  ).toContain(words);
});
