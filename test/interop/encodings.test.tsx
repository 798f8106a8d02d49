import "xml-tsx/encodings";
import { expect, test } from "vitest";
import { CData, renderToBytes, renderToStream } from "xml-tsx";
import { ENCODINGS, EVERY_CHARACTER } from "../support/encodings.js";
import { read } from "../support/libxml.js";
import { run } from "../support/tools.js";
import { bytesOf } from "../support/xml.js";

test.each(ENCODINGS)("xmllint reads every character back from %s", async (encoding) => {
  const text = EVERY_CHARACTER;
  const tree = (
    <a b={text}>
      <c>{text}</c>
      <d>
        <CData>{text}</CData>
      </d>
    </a>
  );
  const input = renderToBytes(tree, { encoding });
  const { attributes, children } = read(
    run("xmllint", ["--huge", "--encode", "UTF-8", "-"], { input }),
  );
  for (const found of [attributes.b, children[0].children[0], children[1].children[0]]) {
    const characters = [...found];
    expect([...text].find((character, i) => character !== characters[i])).toBeUndefined();
    expect(found.length).toBe(text.length);
  }
  expect((await bytesOf(renderToStream(tree, { encoding }))).equals(input)).toBe(true);
});
