import { DOMParser } from "@xmldom/xmldom";
import { expect, test } from "vitest";
import { CData, Comment, Doctype, EntityRef, render, serialize } from "xml-tsx";
import { xml } from "../support/xml.js";

test("each node of element-only content gets a line", () => {
  expect(
    render(
      [
        <Doctype />,
        <a>
          <Comment>c</Comment>
          <b>
            <c>x</c>
            <d />
          </b>
        </a>,
      ],
      { indent: 2 },
    ),
  ).toBe(
    '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE a>\n<a>\n  <!--c-->\n  <b>\n    <c>x</c>\n    <d/>\n  </b>\n</a>',
  );
});

test.each([
  [
    "text between elements",
    <p>
      <b>a</b> and <i>b</i>
    </p>,
  ],
  [
    "a space between two tags",
    <p>
      <b>a</b> <i>b</i>
    </p>,
  ],
  [
    "text that comes last, around nested elements",
    <p>
      {"\n"}
      <b>
        <i />
      </b>
      x
    </p>,
  ],
  [
    "a last space",
    <p>
      <b />{" "}
    </p>,
  ],
  ["only whitespace", <p>{"\n "}</p>],
  [
    "CDATA",
    <p>
      <b />
      <CData />
    </p>,
  ],
  [
    "an entity reference",
    <p>
      <b />
      <EntityRef name="amp" />
    </p>,
  ],
  [
    "xml:space=preserve",
    <p xml:space="preserve">
      {"\n"}
      <b>
        <i />
      </b>
    </p>,
  ],
])("an element with %s is left alone", (_, element) => {
  expect(
    xml(
      <r>
        {element}
        <s />
      </r>,
      { indent: 2 },
    ),
  ).toBe(`<r>\n  ${xml(element)}\n  <s/>\n</r>`);
});

test("suppressIndentation takes a name or {uri}name", () => {
  const tree = (
    <r>
      <a>
        <x />
      </a>
      <b xmlns="urn:b">
        <x />
      </b>
    </r>
  );
  expect(xml(tree, { indent: "\t", newline: "\r\n", suppressIndentation: ["a", "{urn:b}b"] })).toBe(
    '<r>\r\n\t<a><x/></a>\r\n\t<b xmlns="urn:b"><x/></b>\r\n</r>',
  );
});

test("re-indenting a parsed file replaces its layout, and is idempotent", () => {
  const again = (text) =>
    serialize(new DOMParser().parseFromString(text, "text/xml"), { indent: 1, declaration: false });
  const once = again("<a>\n\n\t\t<b>\n<c/></b>   \n</a>\n");
  expect(once).toBe("<a>\n <b>\n  <c/>\n </b>\n</a>");
  expect(again(once)).toBe(once);
});

test("a fragment is indented like an element's content", () => {
  expect(
    xml(
      [
        <a>
          <b />
        </a>,
        <c />,
      ],
      { indent: 1, fragment: true },
    ),
  ).toBe("<a>\n <b/>\n</a>\n<c/>");
  expect(
    xml(
      [
        <a>
          <b />
        </a>,
        "x",
      ],
      { indent: 1, fragment: true },
    ),
  ).toBe("<a><b/></a>x");
  expect(xml("\n", { indent: 1, fragment: true })).toBe("\n");
});

test("0 means no indentation, and the empty string lines without it", () => {
  expect(
    xml(
      <a>
        <b />
      </a>,
      { indent: 0 },
    ),
  ).toBe("<a><b/></a>");
  expect(
    xml(
      <a>
        <b />
      </a>,
      { indent: "" },
    ),
  ).toBe("<a>\n<b/>\n</a>");
});
