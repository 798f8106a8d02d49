import { expect, test } from "vitest";
import { namespace, outputProperties, render, toSax, useContext, XmlWriter } from "xml-tsx";
import { readSearchRetrieveResponse } from "xml-tsx/bib1";
import { XmlBuilder } from "xml-tsx/builder";
import { parseFile, renderToFile, writeSitemaps } from "xml-tsx/node";
import { Envelope, soapCall } from "xml-tsx/soap";
import { rejected, thrown } from "./support/errors.js";

const Reader = () => useContext(undefined);
const writer = () => new XmlWriter(() => {}).startElement("a");
const builder = () => XmlBuilder.create("a");
const baseUrl = "https://example.com/";

test.each([
  ["a SAX handler", () => toSax(<a />)],
  ["a namespace's names", () => namespace("urn:a", "a")],
  ["a namespace's prefix", () => namespace("urn:a", ["b"], [])],
  ["a context", () => render(<Reader />)],
  ["output properties", () => outputProperties()],
  ["a writer's attributes", () => writer().startElement("b", null)],
  ["a writer's namespace", () => writer().attribute("b", "c", {})],
  ["a writer's prefix", () => writer().namespace(5, "urn:a")],
  ["a builder's namespace", () => builder().element("b", { id: 1 })],
  ["a builder to import", () => builder().importXMLBuilder(<b />)],
  ["a doctype's id", () => builder().setDoctype({ systemId: "a.dtd" })],
  ["an SRU reply", () => readSearchRetrieveResponse("<a/>")],
  ["a service's URL", () => soapCall(Object.create(null), <Envelope />)],
  ["a path to read", () => parseFile(new URL(baseUrl))],
  ["a path to write", () => renderToFile(undefined, <a />)],
  ["a folder", () => writeSitemaps(undefined, [baseUrl], { baseUrl })],
])("a wrong argument for %s is an XmlError", async (_, call) => {
  expect((await rejected(Promise.resolve().then(call))).code).toBe("INVALID_VALUE");
});

test("a writer goes on after a wrong argument", () => {
  let text = "";
  const writing = new XmlWriter((chunk) => (text += chunk), { declaration: false });
  writing.startElement("a");
  expect(thrown(() => writing.startElement("b", "c")).path).toBe("/a");
  writing.endElement().close();
  expect(text).toBe("<a/>");
});
