import { expect, test } from "vitest";
import { render } from "xml-tsx";
import { defineSchema } from "xml-tsx/schema";
import { validate } from "xml-tsx/validate";
import { outcome } from "../support/errors.js";

const SAMPLES = [
  "",
  "a",
  "b",
  "e",
  "-",
  "^",
  "$",
  "a$",
  "^a",
  "ab",
  "a-b",
  "a b",
  "1",
  "٣",
  "é",
  "Ж",
  "_",
  ":",
  ".",
  "[",
  "]",
  "\\",
  "\n",
  "😀",
  "+",
  "&",
  "/",
];

test.each([
  "^a$?",
  "a|b|",
  ".",
  "\\d",
  "\\w+",
  "\\W",
  "\\S\\s\\S",
  "\\i\\c*",
  "[\\i-[:]]",
  "[^\\I]",
  "[a-e-[b-d]]",
  "[^a-c-[e]]",
  "[-a]",
  "[a-]",
  "[+\\-]",
  "[a^$.&/]",
  "[\\[\\]\\\\]",
  "\\p{Lu}",
  "\\P{L}",
  "\\p{IsCyrillic}",
  "[\\p{IsBasicLatin}-[\\p{L}]]",
  "a-[b]",
  "(a|b){1,2}",
  "[\\d\\s]",
  "\\^|\\.",
])("the pattern %s matches what it matches in libxml2", async (pattern) => {
  const table = {
    version: 1,
    namespaces: {},
    elements: { a: { type: { base: "xs:string", pattern } } },
    complexTypes: {},
    simpleTypes: {},
  };
  const A = defineSchema(table).element("a", "A");
  const xsd = render(
    <schema xmlns="http://www.w3.org/2001/XMLSchema">
      <element name="a">
        <simpleType>
          <restriction base="string">
            <pattern value={pattern} />
          </restriction>
        </simpleType>
      </element>
    </schema>,
  );
  const theirs = [];
  // libxml2 has the name characters of an older edition of XML.
  const samples = SAMPLES.filter((text) => !(/\\[icI]/.test(pattern) && /[😀٣]/u.test(text)));
  for (const text of samples) {
    if ((await validate(<a>{text}</a>, { xsd })).length === 0) theirs.push(text);
  }
  expect(samples.filter((text) => outcome(() => render(<A>{text}</A>)).value)).toEqual(theirs);
});
