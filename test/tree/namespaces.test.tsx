import { DOMParser } from "@xmldom/xmldom";
import { expect, test } from "vitest";
import { Attribute, namespace, tag, toDocument } from "xml-tsx";
import { thrown } from "../support/errors.js";
import { xml } from "../support/xml.js";

const s = namespace("urn:s", "S", ["Envelope", "Body"]);

test("children of a root with xmlns take its namespace, and a DOM node keeps having none", () => {
  const plain = new DOMParser().parseFromString("<c><d/></c>", "text/xml").documentElement;
  const tree = (
    <a xmlns="urn:a">
      <b />
      {plain}
    </a>
  );
  expect(xml(tree)).toBe('<a xmlns="urn:a"><b/><c xmlns=""><d/></c></a>');
  expect(toDocument(tree).documentElement.firstChild.namespaceURI).toBe("urn:a");
});

test("prefixes resolve through components, and a repeated declaration stays", () => {
  const Title = () => <dc:title xmlns:p="urn:p" p:a="1" />;
  expect(
    xml(
      <a xmlns:dc="urn:dc" xmlns:p="urn:p">
        <Title />
      </a>,
    ),
  ).toBe('<a xmlns:dc="urn:dc" xmlns:p="urn:p"><dc:title xmlns:p="urn:p" p:a="1"/></a>');
});

test("a namespace tag declares its prefix only where that is needed", () => {
  expect(
    xml(
      <s.Envelope a="1">
        <s.Body />
      </s.Envelope>,
    ),
  ).toBe('<S:Envelope xmlns:S="urn:s" a="1"><S:Body/></S:Envelope>');
  expect(
    xml(
      <r {...s.xmlns}>
        <s.Body />
      </r>,
    ),
  ).toBe('<r xmlns:S="urn:s"><S:Body/></r>');
  expect(
    xml(
      <r xmlns:S="urn:other">
        <s.Body />
      </r>,
    ),
  ).toBe('<r xmlns:S="urn:other"><S:Body xmlns:S="urn:s"/></r>');
});

test("the empty prefix is the default namespace", () => {
  const d = namespace("urn:d", "", ["Root"]);
  expect(
    xml(
      <d.Root>
        <child />
      </d.Root>,
    ),
  ).toBe('<Root xmlns="urn:d"><child/></Root>');
});

test("a tag whose prefix is taken on the same element keeps its namespace", () => {
  expect(xml(<s.Body xmlns:S="urn:other" />)).toBe(
    '<ns1:Body xmlns:ns1="urn:s" xmlns:S="urn:other"/>',
  );
});

test("an attribute with a namespace gets a prefix that is in scope, or a new one", () => {
  const tree = (
    <a xmlns:p="urn:p">
      <Attribute name="b" value="1" namespace="urn:p" />
      <Attribute name="p:c" value="2" namespace="urn:c" />
    </a>
  );
  expect(xml(tree)).toBe('<a xmlns:ns1="urn:c" xmlns:p="urn:p" p:b="1" ns1:c="2"/>');
});

test("tag spells any name, and checks it at once", () => {
  const SystemWeb = tag("system.web");
  expect(xml(<SystemWeb key="k">x</SystemWeb>)).toBe('<system.web key="k">x</system.web>');
  expect(thrown(() => tag("a b")).code).toBe("INVALID_NAME");
  expect(thrown(() => namespace("urn:x", "xml", ["a"])).code).toBe("INVALID_NAMESPACE");
});

test("generated prefixes pass over those in use, and serve every attribute of their namespace", () => {
  const tree = (
    <a xmlns:ns2="urn:taken">
      <Attribute name="x" value="1" namespace="urn:one" />
      <Attribute name="x" value="2" namespace="urn:two" />
      <Attribute name="y" value="3" namespace="urn:one" />
      <Attribute name="x" value="4" namespace="urn:taken" />
    </a>
  );
  expect(xml(tree)).toBe(
    '<a xmlns:ns1="urn:one" xmlns:ns3="urn:two" xmlns:ns2="urn:taken" ns1:x="1" ns3:x="2" ns1:y="3" ns2:x="4"/>',
  );
});
