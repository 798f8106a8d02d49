import { DOMImplementation, DOMParser, Document } from "@xmldom/xmldom";
import { expect, test } from "vitest";
import { Doctype, serialize, toDocument } from "xml-tsx";
import { thrown } from "../support/errors.js";
import { read } from "../support/libxml.js";
import { xml } from "../support/xml.js";

const xmldom = (text) => new DOMParser().parseFromString(text, "text/xml");
const bare = { declaration: false };

test("toDocument gives a working xmldom document", () => {
  const document = toDocument([
    <Doctype systemId="a.dtd" />,
    <a xmlns:p="urn:p" p:b="1">
      x{1}
      <p:c />
    </a>,
  ]);
  const root = document.documentElement;
  const live = document.getElementsByTagName("d");
  expect(document).toBeInstanceOf(Document);
  expect(document.doctype.systemId).toBe("a.dtd");
  expect([root.getAttributeNS("urn:p", "b"), root.firstChild.data, root.childNodes.length]).toEqual(
    ["1", "x1", 2],
  );
  expect(root.lastChild.lookupNamespaceURI("p")).toBe("urn:p");
  root.setAttributeNS("urn:p", "p:b", "2");
  root.lastChild.setAttribute("e", "3");
  root.lastChild.appendChild(document.createElement("d"));
  expect(live.length).toBe(1);
  expect(serialize(root.cloneNode(true), bare)).toBe(
    '<a xmlns:p="urn:p" p:b="2">x1<p:c e="3"><d/></p:c></a>',
  );
});

test("a document from xmldom's parser keeps its declaration and doctype", () => {
  const text = `<?xml version="1.1" encoding="UTF-8" standalone="no"?><!DOCTYPE a PUBLIC "p" "s" [<!ENTITY e "x">]><?t d?><a><![CDATA[<]]><!--c--></a>`;
  expect(serialize(xmldom(text))).toBe(text);
  expect(serialize(xmldom(`<?xml version="1.0" encoding="latin1"?>\n<a/>\n`))).toBe(
    '<?xml version="1.0" encoding="UTF-8"?><a/>',
  );
});

test("a sub-element keeps the namespaces that it inherits, those that only values use too", () => {
  const document = xmldom(
    '<a xmlns="urn:a" xmlns:xs="urn:old"><b xmlns:xs="urn:xs"><c type="xs:int"/></b></a>',
  );
  const [element] = document.getElementsByTagName("c");
  expect(serialize(element, bare)).toBe('<c xmlns:xs="urn:xs" xmlns="urn:a" type="xs:int"/>');
  expect(
    xml(
      <r xmlns="urn:a" xmlns:xs="urn:xs">
        {element}
      </r>,
    ),
  ).toBe('<r xmlns="urn:a" xmlns:xs="urn:xs"><c type="xs:int"/></r>');
});

test("a DOM built without declarations gets those that it needs", () => {
  const document = new DOMImplementation().createDocument("urn:a", "p:a");
  const root = document.documentElement;
  root.setAttributeNS("urn:b", "p:b", "1");
  root.setAttributeNS("urn:c", "c", "stale");
  root.getAttributeNodeNS("urn:c", "c").value = "2";
  expect(read(serialize(document))).toEqual({
    name: "{urn:a}a",
    attributes: { "{urn:b}b": "1", "{urn:c}c": "2" },
    children: [],
  });
});

test("any kind of node can be serialized", () => {
  const document = xmldom('<!DOCTYPE a SYSTEM "s"><a b="&lt;">&amp;<!--c--></a>');
  const root = document.documentElement;
  const fragment = document.createDocumentFragment();
  for (const name of ["x", "y"]) fragment.appendChild(document.createElement(name));
  const nodes = [document.doctype, root.attributes[0], root.firstChild, root.lastChild, fragment];
  expect(nodes.map((node) => serialize(node))).toEqual([
    '<!DOCTYPE a SYSTEM "s">',
    "&lt;",
    "&amp;",
    "<!--c-->",
    "<x/><y/>",
  ]);
});

test("what xmldom lets through unchecked is checked", () => {
  const document = xmldom("<a><b/></a>");
  document.documentElement.firstChild.appendChild(document.createTextNode("\0"));
  expect(thrown(() => serialize(document))).toMatchObject({ code: "INVALID_CHAR", path: "/a/b" });
  expect(thrown(() => serialize(<a />)).message).toContain("render");
});
