import { expect, test } from "vitest";
import {
  Attribute,
  CData,
  Comment,
  createElement,
  Doctype,
  EntityRef,
  ProcessingInstruction,
  Raw,
  render,
  serialize,
  toDocument,
} from "xml-tsx";
import { thrown } from "../support/errors.js";
import { query } from "../support/libxml.js";
import { xml } from "../support/xml.js";

const withDoctype = (props, content) => [<Doctype {...props} />, <a>{content}</a>];
const referring = (internalSubset) => withDoctype({ internalSubset }, <EntityRef name="e" />);

test.each([
  ["a bad element name", createElement("a b"), "INVALID_NAME"],
  ["a name with two colons", createElement("a:b:c"), "INVALID_NAME"],
  ["a bad attribute name from a spread", <a {...{ 'x="1" y': "2" }} />, "INVALID_NAME"],
  ["an unbound element prefix", <p:a />, "UNBOUND_PREFIX"],
  ["an unbound attribute prefix", <a p:b="1" />, "UNBOUND_PREFIX"],
  [
    "a prefix that a sibling bound",
    <a>
      <b xmlns:p="urn:p" />
      <p:c />
    </a>,
    "UNBOUND_PREFIX",
  ],
  [
    "two attributes with one expanded name",
    <a xmlns:p="urn:x" xmlns:q="urn:x" p:b="1" q:b="2" />,
    "DUPLICATE_ATTRIBUTE",
  ],
  [
    "a computed attribute that repeats another",
    <a b="1">
      <Attribute name="b" value="2" />
    </a>,
    "DUPLICATE_ATTRIBUTE",
  ],
  [
    "a repeat among many attributes",
    <a>
      {[..."bcdefghijklb"].map((name) => (
        <Attribute name={name} value="" />
      ))}
    </a>,
    "DUPLICATE_ATTRIBUTE",
  ],
  [
    "an attribute after content",
    <a>
      x<Attribute name="b" value="2" />
    </a>,
    "INVALID_STRUCTURE",
  ],
  ["rebinding xml", <a xmlns:xml="urn:x" />, "INVALID_NAMESPACE"],
  [
    "another prefix for xml's namespace",
    <a xmlns:p="http://www.w3.org/XML/1998/namespace" />,
    "INVALID_NAMESPACE",
  ],
  ["declaring xmlns", <a xmlns:xmlns="urn:x" />, "INVALID_NAMESPACE"],
  ["binding xmlns's namespace", <a xmlns="http://www.w3.org/2000/xmlns/" />, "INVALID_NAMESPACE"],
  ["an element with the prefix xmlns", <xmlns:a />, "INVALID_NAMESPACE"],
  ["undeclaring a prefix", <a xmlns:p="" />, "INVALID_NAMESPACE"],
  ["two roots", [<a />, <b />], "INVALID_STRUCTURE"],
  ["no root", <Comment>x</Comment>, "INVALID_STRUCTURE"],
  ["text outside the root", ["x", <a />], "INVALID_STRUCTURE"],
  ["CDATA outside the root", [<a />, <CData />], "INVALID_STRUCTURE"],
  [
    "an element in a comment",
    <a>
      <Comment>
        <b />
      </Comment>
    </a>,
    "INVALID_STRUCTURE",
  ],
  ["a doctype after the root", [<a />, <Doctype />], "INVALID_DOCTYPE"],
  [
    "a doctype in the root",
    <a>
      <Doctype />
    </a>,
    "INVALID_DOCTYPE",
  ],
  ["two doctypes", [<Doctype />, <Doctype />, <a />], "INVALID_DOCTYPE"],
  ["a system id that leaves its quotes", withDoctype({ systemId: `"'><x/>` }), "INVALID_DOCTYPE"],
  [
    "a public id that leaves its quotes",
    withDoctype({ publicId: '"', systemId: "a" }),
    "INVALID_DOCTYPE",
  ],
  ["a public id alone", withDoctype({ publicId: "a" }), "INVALID_DOCTYPE"],
  [
    "a subset that leaves its brackets",
    withDoctype({ internalSubset: "]><x/><!--" }),
    "INVALID_DOCTYPE",
  ],
  [
    "a subset with an open quote",
    withDoctype({ internalSubset: '<!ENTITY e "x>' }),
    "INVALID_DOCTYPE",
  ],
  [
    "a default attribute with an unbound prefix",
    withDoctype({ internalSubset: '<!ATTLIST a p:b CDATA "x">' }),
    "UNBOUND_PREFIX",
  ],
  [
    "an entity without a doctype",
    <a>
      <EntityRef name="nbsp" />
    </a>,
    "UNKNOWN_ENTITY",
  ],
  ["an entity that the subset lacks", referring('<!ENTITY f "x">'), "UNKNOWN_ENTITY"],
  ["an entity with an unclosed tag", referring('<!ENTITY e "<b>">'), "INVALID_DOCTYPE"],
  ["an entity that refers to itself", referring('<!ENTITY e "&e;">'), "INVALID_DOCTYPE"],
  [
    "the PI target xml",
    <a>
      <ProcessingInstruction target="XML" />
    </a>,
    "INVALID_NAME",
  ],
  [
    "?> in a PI",
    <a>
      <ProcessingInstruction target="t">{["?", ">"]}</ProcessingInstruction>
    </a>,
    "INVALID_VALUE",
  ],
])("%s throws", (_, tree, code) => {
  expect(thrown(() => render(tree)).code).toBe(code);
  expect(thrown(() => toDocument(tree)).code).toBe(code);
});

test("a comment's hyphens get spaces", () => {
  expect(
    xml(
      <a>
        <Comment>a--b---</Comment>
      </a>,
    ),
  ).toBe("<a><!--a- -b- - - --></a>");
});

test("a doctype takes the root's name, and the prolog keeps its order", () => {
  const tree = [
    <Comment>1</Comment>,
    <Doctype publicId="-//A" systemId="a.dtd" />,
    <Comment>2</Comment>,
    <a />,
  ];
  expect(xml(tree)).toBe('<!--1--><!DOCTYPE a PUBLIC "-//A" "a.dtd"><!--2--><a/>');
});

test("an entity reference is written, and survives the DOM", () => {
  const tree = referring("<!ELEMENT a ((b|c)*,d?)><!ENTITY e \"x<b c='&lt;'>&#38;#38;</b>\">");
  expect(query(render(tree), "/a")).toBe("x&");
  expect(serialize(toDocument(tree))).toBe(render(tree));
});

test("an external doctype can declare any entity, unless the document is standalone", () => {
  const tree = withDoctype({ systemId: "a.dtd" }, <EntityRef name="nbsp" />);
  expect(xml(tree)).toBe('<!DOCTYPE a SYSTEM "a.dtd"><a>&nbsp;</a>');
  expect(thrown(() => render(tree, { standalone: true })).code).toBe("UNKNOWN_ENTITY");
});

test("Raw is written as it is, and the DOM holds it parsed", () => {
  const tree = (
    <a xmlns:p="urn:p">
      <Raw>{"<p:b>&#65;</p:b>"}</Raw>
    </a>
  );
  expect(xml(tree)).toBe('<a xmlns:p="urn:p"><p:b>&#65;</p:b></a>');
  expect(toDocument(tree).getElementsByTagNameNS("urn:p", "b")[0].textContent).toBe("A");
  expect(xml(<Raw>{"<a/>"}</Raw>)).toBe("<a/>");
  expect(
    thrown(() =>
      toDocument(
        <a>
          <Raw>{"<b>"}</Raw>
        </a>,
      ),
    ).code,
  ).toBe("NOT_WELL_FORMED");
});
