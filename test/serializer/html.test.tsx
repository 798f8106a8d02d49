import fc from "fast-check";
import { parse, parseFragment } from "parse5";
import { expect, test } from "vitest";
import {
  CData,
  Comment,
  createElement,
  Doctype,
  EntityRef,
  ProcessingInstruction,
  render,
  serialize,
  toDocument,
} from "xml-tsx";
import { outcome, thrown } from "../support/errors.js";
import { legalText, seeded } from "../support/trees.jsx";

const html = (node, options) => render(node, { method: "html", ...options });
const textOf = (node) => node.value ?? node.childNodes?.map(textOf).join("") ?? "";
const namesIn = (node) =>
  (node.childNodes ?? []).flatMap((child) =>
    child.tagName ? [child.tagName, ...namesIn(child)] : [],
  );

test("a page is written by HTML's rules, and parse5 finds no error in it", () => {
  const page = html(
    <>
      <Doctype />
      <html lang="en">
        <head>
          <meta charset="latin1" />
          <title>a & b</title>
          <script>{"a < b && c"}</script>
        </head>
        <body>
          <div />
          <p>
            <input checked disabled={false} readonly="readonly" title="<" />
            <a href="/é?a&b">x</a>
          </p>
          <pre>
            <div />
          </pre>
        </body>
      </html>
    </>,
    { indent: 1 },
  );
  expect(page).toBe(`<!DOCTYPE html>
<html lang="en">
 <head>
  <meta http-equiv="Content-Type" content="text/html; charset=UTF-8">
  <title>a &amp; b</title>
  <script>a < b && c</script>
 </head>
 <body>
  <div></div>
  <p><input checked readonly title="<"><a href="/%C3%A9?a&amp;b">x</a></p>
  <pre><div></div></pre>
 </body>
</html>`);
  const errors = [];
  parse(page, { onParseError: (error) => errors.push(error) });
  expect(errors).toEqual([]);
});

test("the meta tag and URI escaping can be turned off", () => {
  expect(
    html(
      <head>
        <link href="é" />
      </head>,
      { omitMetaTag: true, escapeUriAttributes: false },
    ),
  ).toBe('<head><link href="é"></head>');
});

test("CDATA is text, any entity is allowed, and foreign elements are XML", () => {
  expect(
    html(
      <p>
        <CData>{"<"}</CData>
        <EntityRef name="nbsp" />
        <svg>
          <path />
        </svg>
        <x xmlns="urn:x" />
        <ProcessingInstruction target="t">d</ProcessingInstruction>
      </p>,
    ),
  ).toBe('<p>&lt;&nbsp;<svg><path/></svg><x xmlns="urn:x"></x><?t d></p>');
});

test("text throws, or parse5 reads it back in its own element", () => {
  const hostile = fc.array(
    fc.oneof(
      legalText,
      fc.constantFrom(
        "</",
        "script",
        "</SCRIPT>",
        "</style>",
        "<!--",
        "<script>",
        "</noscript>",
        "</title>",
        "<img>",
      ),
    ),
    { maxLength: 4 },
  );
  const paths = fc.constantFrom(
    "script",
    "style",
    "pre",
    "textarea",
    "title",
    "xmp",
    "span",
    "svg style",
    "svg foreignObject style",
    "math script",
    "select style",
  );
  fc.assert(
    fc.property(paths, hostile, (path, parts) => {
      const names = path.split(" ");
      const inner = names.reduceRight((child, name) => createElement(name, null, child), parts);
      const { value } = outcome(() =>
        html(
          <div title={parts.join("")}>
            {inner}
            <hr />
          </div>,
        ),
      );
      fc.pre(value !== undefined);
      const [div] = parseFragment(value).childNodes;
      const lineEnds = (text) => text.replace(/\r\n?/g, "\n");
      expect(namesIn(div)).toEqual([...names, "hr"]);
      expect(lineEnds(textOf(div))).toBe(lineEnds(parts.join("")));
      expect(div.attrs[0].value).toBe(parts.join(""));
    }),
    seeded(1500),
  );
});

test("a comment cannot end early", () => {
  expect(
    namesIn(
      parseFragment(
        html(
          <p>
            <Comment>{"><img>"}</Comment>
            <Comment>{"-><img>"}</Comment>
          </p>,
        ),
      ),
    ),
  ).toEqual(["p"]);
});

test.each([
  ["content in a void element", <br>x</br>],
  [
    "an element in a script",
    <script>
      <b />
    </script>,
  ],
  [
    "a comment in a title",
    <title>
      <Comment>x</Comment>
    </title>,
  ],
  [
    "the end of a noscript in its style",
    <noscript>
      <style>{"</noscript>"}</style>
    </noscript>,
  ],
  [
    "> in a PI",
    <p>
      <ProcessingInstruction target="t">{">"}</ProcessingInstruction>
    </p>,
  ],
])("%s throws", (_, tree) => {
  expect(thrown(() => html(tree)).code).toMatch(/^INVALID_/);
});

test("the text method writes the text alone, and never a reference", () => {
  const tree = (
    <a b="no">
      <Comment>no</Comment>
      {"x < y"}
      <c>
        <CData>€</CData>
        <EntityRef name="amp" />
      </c>
    </a>
  );
  expect(render(tree, { method: "text", indent: 2 })).toBe("x < y€&");
  expect(thrown(() => render(tree, { method: "text", encoding: "latin1" })).code).toBe(
    "UNENCODABLE",
  );
});

test("under any ancestors, text, a comment or an attribute never becomes an element", () => {
  const names = fc.array(
    fc.constantFrom(
      "svg",
      "math",
      "mtext",
      "mglyph",
      "title",
      "style",
      "script",
      "noscript",
      "select",
      "frameset",
      "foreignObject",
      "annotation-xml",
      "textarea",
      "table",
      "template",
      "_row",
    ),
    { maxLength: 3 },
  );
  const text = fc
    .constantFrom(
      "",
      "</title>",
      "</style>",
      "</noscript>",
      "</script>",
      "</textarea>",
      "</select>",
    )
    .map((end) => `${end}<img><frame>`);
  const leaves = fc.constantFrom(
    (data) => data,
    (data) => <Comment>{data}</Comment>,
    (data) => <i title={data} />,
  );
  fc.assert(
    fc.property(
      names,
      text,
      leaves,
      fc.boolean(),
      fc.boolean(),
      (path, data, leaf, breakOut, foreign) => {
        const tree = path.reduceRight(
          (child, name, i) => createElement(name, null, breakOut && i === 0 && <p />, child),
          leaf(data),
        );
        const { value = "" } = outcome(() =>
          html(
            <html lang="en" xmlns={foreign ? "urn:x" : undefined}>
              {tree}
            </html>,
          ),
        );
        expect(namesIn(parse(value)).filter((name) => name === "img" || name === "frame")).toEqual(
          [],
        );
      },
    ),
    seeded(6000),
  );
});

test("a doctype cannot end early, and one with only a public id survives the DOM", () => {
  expect(thrown(() => html([<Doctype systemId="><img>" />, <p />])).code).toBe("INVALID_DOCTYPE");
  const options = { method: "html", doctypePublic: "-//W3C//DTD HTML 4.01//EN" };
  expect(serialize(toDocument(<p />, options), { method: "html" })).toBe(
    '<!DOCTYPE p PUBLIC "-//W3C//DTD HTML 4.01//EN"><p></p>',
  );
});
