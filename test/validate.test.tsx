import "xml-tsx/encodings";
import { join } from "node:path";
import { expect, test } from "vitest";
import { renderToBytes, toDocument } from "xml-tsx";
import { validate } from "xml-tsx/validate";
import { rejected } from "./support/errors.js";
import { node, project, scratch } from "./support/package.js";

const xsd = (body) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${body}</xs:schema>`;
const root =
  '<xs:element name="a"><xs:complexType><xs:sequence><xs:element name="b"/></xs:sequence></xs:complexType></xs:element>';

test.each([
  { xsd: xsd(root) },
  {
    relaxNg:
      '<element name="a" xmlns="http://relaxng.org/ns/structure/1.0"><element name="b"><text/></element></element>',
  },
  { dtd: "<!ELEMENT a (b)><!ELEMENT b (#PCDATA)>" },
])("%j passes text, bytes, TSX and a DOM, and lists problems by line", async (schema) => {
  const tree = (
    <a>
      <b>日本</b>
    </a>
  );
  for (const input of [
    "<a><b/></a>",
    renderToBytes(tree, { encoding: "EUC-JP" }),
    tree,
    toDocument(tree),
  ]) {
    expect(await validate(input, schema)).toEqual([]);
  }
  expect(await validate("<a>\n\n<wrong/></a>", schema)).toContainEqual({
    line: 3,
    message: expect.stringContaining("wrong"),
  });
  expect((await validate("<a>\n<b></a>", schema))[0].line).toBe(2);
});

test("imports come from the caller, relative to the file that names them", async () => {
  const include = (location) => xsd(`<xs:include schemaLocation="${location}"/>`);
  const imports = { "../parts/one.xsd": include("two.xsd"), "../parts/two.xsd": xsd(root) };
  expect(
    await validate(
      <a>
        <b />
      </a>,
      { xsd: include("../parts/one.xsd"), imports },
    ),
  ).toEqual([]);

  const onDisk = join(scratch({ "real.xsd": xsd(root) }), "real.xsd");
  expect(await rejected(validate(<a />, { xsd: include(onDisk) }))).toMatchObject({
    code: "INVALID_SCHEMA",
    message: expect.stringContaining("real.xsd"),
  });
});

test("an external entity is a problem, and is not read", async () => {
  const problems = await validate('<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a><b>&e;</b></a>', {
    xsd: xsd(root),
  });
  expect(problems).toEqual([{ line: 1, message: expect.stringContaining("&e;") }]);
});

test("a broken or missing schema rejects", async () => {
  expect(
    await rejected(validate("<a/>", { xsd: xsd('\n<xs:element name="a" type="nope"/>') })),
  ).toMatchObject({ code: "INVALID_SCHEMA", line: 2 });
  expect((await rejected(validate("<a/>", { dtd: "<!ELEMENT" }))).code).toBe("INVALID_SCHEMA");
  expect((await rejected(validate("<a/>", {}))).code).toBe("INVALID_OPTION");
});

test("without the peer, the error says what to install", () => {
  const main =
    'import { validate } from "xml-tsx/validate"; await validate("<a/>", { dtd: "" }).catch((e) => console.log(e.message));';
  expect(node(["main.js"], { cwd: project({ "main.js": main }) }).stdout).toContain(
    "npm install libxml2-wasm",
  );
});

test("a DTD's entities, types and imports take part in reading the document", async () => {
  const schema = {
    dtd: '<!ENTITY % m SYSTEM "m.ent">%m;<!ENTITY good "<b/>"><!ENTITY bad "<c/>"><!ATTLIST a x (k|l) #IMPLIED>',
    imports: { "m.ent": "<!ELEMENT a (a|b)*><!ELEMENT b EMPTY>" },
  };
  const lines = async (text) => [
    ...new Set((await validate(text, schema)).map(({ line }) => line)),
  ];
  expect(await lines(`<a x=" k ">${"<a>".repeat(300)}&good;${"</a>".repeat(301)}`)).toEqual([]);
  expect(
    await lines('<!DOCTYPE a\nSYSTEM "other.dtd" [\n<!ENTITY own "<b/>">]>\n<a>&own;&nope;</a>'),
  ).toEqual([4]);
  expect(await lines("<a>&bad;</a>")).toEqual([1]);
  expect(await lines('<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>')).toEqual([1]);
  const laughs = Array.from(
    { length: 12 },
    (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`,
  ).join("");
  expect(await lines(`<!DOCTYPE a [<!ENTITY e0 " ">${laughs}]><a>&e12;</a>`)).toEqual([1]);
  expect((await rejected(validate("<a/>", { dtd: schema.dtd }))).message).toContain("m.ent");
});
