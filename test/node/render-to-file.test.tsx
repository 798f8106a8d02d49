import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { render } from "xml-tsx";
import { renderToFile } from "xml-tsx/node";
import { rejected } from "../support/errors.js";
import { scratch } from "../support/package.js";

const rows = Array(30_000).fill(<row>é</row>);

test("a file is replaced through a link, and keeps its mode", async () => {
  const folder = scratch({ "a.xml": "old" });
  const [file, link] = [join(folder, "a.xml"), join(folder, "link.xml")];
  chmodSync(file, 0o640);
  symlinkSync(file, link);
  await renderToFile(link, <a>{rows}</a>);
  expect(readFileSync(file, "utf8")).toBe(render(<a>{rows}</a>));
  expect([statSync(file).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([0o640, true]);
});

test("a .gz path is gzipped", async () => {
  const file = join(scratch(), "a.xml.gz");
  await renderToFile(file, <a>{rows}</a>);
  expect(String(gunzipSync(readFileSync(file)))).toBe(render(<a>{rows}</a>));
});

test.each(["a.xml", "a.xml.gz"])(
  "a failure leaves the old %s whole, and no other file",
  async (name) => {
    const folder = scratch({ [name]: "old" });
    expect(
      (
        await rejected(
          renderToFile(
            join(folder, name),
            <a>
              {rows}
              {"\0"}
            </a>,
          ),
        )
      ).code,
    ).toBe("INVALID_CHAR");
    expect(readFileSync(join(folder, name), "utf8")).toBe("old");
    expect(readdirSync(folder)).toEqual([name]);
  },
);

test("a missing folder gives an error that names the file", async () => {
  const file = join(scratch(), "missing/a.xml");
  expect(await rejected(renderToFile(file, <a />))).toMatchObject({
    code: "IO_ERROR",
    file,
    cause: { code: "ENOENT" },
  });
});
