import { buildSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  CData,
  Comment,
  createElement,
  ProcessingInstruction,
  Raw,
  render,
  renderToBytes,
} from "xml-tsx";
import { thrown } from "../support/errors.js";
import { read } from "../support/libxml.js";
import { root } from "../support/package.js";
import { legalText, seeded } from "../support/trees.jsx";

const hex = (text, encoding) =>
  Buffer.from(renderToBytes(text, { encoding, fragment: true })).toString("hex");

test("a multi-byte encoding names its import, and works after it", async () => {
  expect(thrown(() => hex("日", "sjis"))).toMatchObject({
    code: "UNSUPPORTED_ENCODING",
    message: expect.stringContaining("xml-tsx/encodings"),
  });
  await import("xml-tsx/encodings");
  expect(
    ["sjis", "euc-jp", "EUC_KR", "gb2312", "gb18030", "BIG5"].map((label) => hex("日", label)),
  ).toEqual(["93fa", "c6fc", "eced", "c8d5", "c8d5", "a4e9"]);
  expect(render("¥‾−①\\", { encoding: "Shift_JIS", fragment: true })).toBe(
    "&#165;&#8254;&#8722;&#9312;&#92;",
  );
  expect(render("①\\", { encoding: "Shift_JIS", method: "text" })).toBe("①\\");
});

test.each([
  ["utf8", "UTF-8", "e282ac"],
  ["Utf-16", "UTF-16", "fffeac20"],
  ["utf-16be", "UTF-16BE", "20ac"],
  ["CP1252", "windows-1252", "80"],
  ["latin9", "ISO-8859-15", "a4"],
  ["iso_8859-1", "ISO-8859-1", Buffer.from("&#8364;").toString("hex")],
  ["ascii", "US-ASCII", Buffer.from("&#8364;").toString("hex")],
])("the label %s is declared as %s and writes the euro sign as %s", (label, name, bytes) => {
  expect(render(<a />, { encoding: label })).toBe(`<?xml version="1.0" encoding="${name}"?><a/>`);
  expect(hex("€", label)).toBe(bytes);
});

test("text reads back the same through libxml2", () => {
  const encodings = fc.constantFrom("UTF-8", "UTF-16", "UTF-16BE", "US-ASCII", "ISO-8859-1");
  fc.assert(
    fc.property(legalText, encodings, (text, encoding) => {
      const bytes = renderToBytes(
        <a b={text}>
          .{text}
          <CData>{text}</CData>
        </a>,
        { encoding },
      );
      expect(read(bytes)).toEqual({
        name: "a",
        attributes: { b: text },
        children: [`.${text}${text}`],
      });
    }),
    seeded(400),
  );
});

test("CDATA is split around a character that the encoding lacks, and Raw gets a reference", () => {
  expect(
    render([<CData>é€x</CData>, <Raw>{"<€>"}</Raw>], { encoding: "latin1", fragment: true }),
  ).toBe("<![CDATA[é]]>&#8364;<![CDATA[x]]><&#8364;>");
});

test.each([
  ["an element name", createElement("Ж")],
  ["an attribute name", <b Ж="" />],
  ["a comment", <Comment>Ж</Comment>],
  ["a PI", <ProcessingInstruction target="t">Ж</ProcessingInstruction>],
])("a character that the encoding lacks throws in %s", (_, node) => {
  expect(thrown(() => render(<a>{node}</a>, { encoding: "latin1" })).code).toBe("UNENCODABLE");
});

test("the declaration can be left out only where a reader does not need it", () => {
  expect(thrown(() => render(<a />, { encoding: "latin1", declaration: false })).code).toBe(
    "INVALID_OPTION",
  );
  expect(render(<a />, { encoding: "UTF-16", declaration: false })).toBe("<a/>");
  expect(thrown(() => render(<a />, { encoding: "EBCDIC" })).code).toBe("UNSUPPORTED_ENCODING");
});

test.each(["browser", "node"])(
  "a %s bundle has the big tables only if it imports them",
  (platform) => {
    const inputs = (contents) => {
      const { metafile } = buildSync({
        stdin: { contents, resolveDir: root },
        tsconfigRaw: {},
        bundle: true,
        format: "esm",
        write: false,
        metafile: true,
        platform,
      });
      return Object.keys(Object.values(metafile.outputs)[0].inputs).join();
    };
    expect(inputs('export { render } from "xml-tsx"')).not.toMatch(/multi-byte|xmldom|slimdom/);
    expect(inputs('import "xml-tsx/encodings"')).toMatch(/multi-byte/);
  },
);
