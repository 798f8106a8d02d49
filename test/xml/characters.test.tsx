import { describe, expect, test } from "vitest";
import { CData, Comment, ProcessingInstruction, render, toDocument } from "xml-tsx";
import { thrown } from "../support/errors.js";
import { query, read } from "../support/libxml.js";
import { xml } from "../support/xml.js";

test.each(["AT&T; &nbsp;", "a &amp; b", "\t|\n|\r|\r\n", "😀👨‍👩‍👧", "a]]>b]]>c", `<"'>`])(
  "%j comes back unchanged from text, an attribute and CDATA",
  (text) => {
    expect(read(render(<a b={text}>{text}</a>))).toEqual({
      name: "a",
      attributes: { b: text },
      children: [text],
    });
    expect(
      query(
        render(
          <a>
            <CData>{text}</CData>
          </a>,
        ),
        "/a",
      ),
    ).toBe(text);
  },
);

test("]]> survives when it is split across adjacent children", () => {
  const parts = ["]", "]", ">", "]]", ">"];
  expect(query(render(<a>{parts}</a>), "/a")).toBe("]]>]]>");
  expect(query(render(<a>{parts}</a>, { cdataSectionElements: ["a"] }), "/a")).toBe("]]>]]>");
  expect(
    query(
      render(
        <a>
          <CData>{parts}</CData>
        </a>,
      ),
      "/a",
    ),
  ).toBe("]]>]]>");
  expect(
    query(
      render(
        <a>
          {parts.map((part) => (
            <CData>{part}</CData>
          ))}
        </a>,
      ),
      "/a",
    ),
  ).toBe("]]>]]>");
});

describe.each([
  ["text", (text) => <b>{text}</b>, "//b"],
  ["an attribute", (text) => <b c={text} />, "//@c"],
  [
    "CDATA",
    (text) => (
      <b>
        <CData>{text}</CData>
      </b>
    ),
    "//b",
  ],
  [
    "a comment",
    (text) => (
      <b>
        <Comment>{text}</Comment>
      </b>
    ),
    "//comment()",
  ],
  [
    "a PI",
    (text) => (
      <b>
        <ProcessingInstruction target="t">{text}</ProcessingInstruction>
      </b>
    ),
    "//processing-instruction()",
  ],
])("in %s", (_, make, path) => {
  test.each([
    ["U+0000", "\0"],
    ["U+000B", "\v"],
    ["U+FFFE", "\ufffe"],
    ["U+D83D", "\ud83d"],
    ["U+DE00", "\ude00"],
  ])("%s throws with the path, and obeys invalidChars", (label, character) => {
    const tree = <a>{make(`x${character}y`)}</a>;
    for (const call of [render, toDocument]) {
      expect(thrown(() => call(tree))).toMatchObject({
        code: "INVALID_CHAR",
        path: "/a/b",
        message: expect.stringContaining(label),
      });
    }
    expect(query(render(tree, { invalidChars: "replace" }), path)).toBe("x\ufffdy");
    expect(query(render(tree, { invalidChars: "strip" }), path)).toBe("xy");
  });
});

test("a CR cannot survive in a comment, so it throws unless invalidChars allows a change", () => {
  const tree = (
    <a>
      <Comment>{"x\r\ny"}</Comment>
    </a>
  );
  expect(thrown(() => render(tree)).code).toBe("INVALID_CHAR");
  expect(xml(tree, { invalidChars: "strip" })).toBe("<a><!--x\ny--></a>");
});

test("XML 1.1 writes controls and its own line ends as references", () => {
  const text = "\x01\x7f\x85\u2028";
  const references = "&#1;&#127;&#133;&#8232;";
  expect(
    render(
      <a b={text}>
        {text}
        <CData>x{text}</CData>
      </a>,
      { version: "1.1" },
    ),
  ).toBe(
    `<?xml version="1.1" encoding="UTF-8"?><a b="${references}">${references}<![CDATA[x]]>${references}</a>`,
  );
  expect(thrown(() => render(<a>{"\0"}</a>, { version: "1.1" })).code).toBe("INVALID_CHAR");
  expect(
    thrown(() =>
      render(
        <a>
          <Comment>{"\x01"}</Comment>
        </a>,
        { version: "1.1" },
      ),
    ).code,
  ).toBe("INVALID_CHAR");
});
