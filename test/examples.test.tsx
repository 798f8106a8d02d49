import { expect, test } from "vitest";
import { query } from "./support/libxml.js";
import { node, root } from "./support/package.js";

function example(name) {
  const { stdout, stderr, status } = node(["--import", "tsx", `examples/${name}.tsx`], {
    cwd: root,
  });
  expect([stderr, status]).toEqual(["", 0]);
  return stdout;
}

test("books renders a list", () => {
  expect(query(example("books"), "/books/book[1]/*[1]")).toBe("Pride & Prejudice");
});

test("edit-books changes a price and adds a book", () => {
  expect(query(example("edit-books"), "concat(//book[2]/@price, ' ', //book[@id=3]/*)")).toBe(
    "3.5 Flatland",
  );
});

test("soap calls its own server", () => {
  expect(example("soap")).toBe("10 / 4 = 2.5\n10 / 0 failed: DivisionByZero, b is 0\n");
});

test("bib1 writes a query in each form", () => {
  expect(example("bib1")).toMatch(/^@attrset Bib-1 @not .*<and>.*<rpn set="Bib-1">.*<pQuery>/s);
});
