import fc from "fast-check";
import { expect, test } from "vitest";
import { Doctype, EntityRef, render, serialize, toDocument } from "xml-tsx";
import { outcome } from "./support/errors.js";
import { read } from "./support/libxml.js";
import { options, seeded, toModel, toTsx, trees, withoutLayout } from "./support/trees.jsx";

/** Runs a property that reports whether it rendered, and fails if it saw too few of either kind. */
function exercise(arbitraries, runs, property) {
  let rendered = 0;
  fc.assert(
    fc.property(...arbitraries, (...values) => {
      if (property(...values)) rendered++;
    }),
    seeded(runs),
  );
  expect(rendered).toBeGreaterThan(runs / 10);
  expect(rendered).toBeLessThan(runs);
}

test("a tree throws an XmlError, or libxml2 reads back the same data", () => {
  const lossless = options.map(({ escape: mode, entities, cdataSectionElements, selfClose }) => ({
    escape: mode || true,
    entities,
    cdataSectionElements,
    selfClose,
  }));
  exercise([trees, lossless], 1500, (tree, chosen) => {
    const { value } = outcome(() => render(toTsx(tree), chosen));
    if (value) expect(read(value)).toEqual(toModel(tree)[0]);
    return value;
  });
});

test("indentation changes nothing but layout", () => {
  exercise([trees], 800, (tree) => {
    const { value } = outcome(() => render(toTsx(tree), { indent: 2 }));
    if (value) expect(withoutLayout(read(value))).toEqual(withoutLayout(toModel(tree)[0]));
    return value;
  });
});

test("replacing or stripping forbidden characters gives well-formed XML", () => {
  exercise([trees, fc.constantFrom("replace", "strip")], 500, (tree, invalidChars) => {
    const { value, code } = outcome(() => render(toTsx(tree), { invalidChars }));
    expect(code).not.toBe("INVALID_CHAR");
    if (value) expect(read(value).name).toBe("root");
    return value;
  });
});

test("render equals serialize of toDocument, under any options", () => {
  exercise([trees, options], 2500, (tree, chosen) => {
    const direct = outcome(() => render(toTsx(tree), chosen));
    const viaDom = outcome(() => serialize(toDocument(toTsx(tree), chosen), chosen));
    expect(viaDom.value).toBe(direct.value);
    return direct.value;
  });
});

test("an internal subset throws, or libxml2 accepts the document", () => {
  const value = fc
    .array(
      fc.constantFrom(
        "x",
        "<b>",
        "</b>",
        "<b c='&f;'/>",
        "<u:b/>",
        "&e;",
        "&f;",
        "&#60;",
        "&#38;",
        "&#0;",
        "%p;",
        "]]>",
        "]>",
      ),
      { maxLength: 2 },
    )
    .map((parts) => parts.join(""));
  const declaration = fc.oneof(
    {
      arbitrary: fc
        .tuple(fc.constantFrom("e", "f", "% p"), value)
        .map(([name, text]) => `<!ENTITY ${name} "${text}">`),
      weight: 4,
    },
    fc
      .tuple(fc.constantFrom("a", "u:a", "xmlns:u"), fc.constantFrom("x", "<", "&f;", ""))
      .map(([name, text]) => `<!ATTLIST r ${name} CDATA "${text}">`),
    fc.constantFrom(
      "%p;",
      "]>",
      "<!--",
      "<!-- ]> -->",
      "<?t ]>?>",
      "<?xml ?>",
      "<!ELEMENT r (a|b,c)>",
      '"',
    ),
  );
  exercise([fc.array(declaration, { maxLength: 3 }), fc.boolean()], 3000, (subset, refers) => {
    const tree = [
      <Doctype internalSubset={subset.join("")} />,
      <r>{refers && <EntityRef name="e" />}</r>,
    ];
    const { value: text } = outcome(() => render(tree));
    if (text) expect(read(text).name).toBe("r");
    return text;
  });
});
