import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { inspect } from "node:util";
import { listen } from "soap";
import { expect, test } from "vitest";
import { render, serialize } from "xml-tsx";
import { Envelope, Fault, Security, SoapFault, soapCall, UsernameToken } from "xml-tsx/soap";
import { CALC_WSDL, divide } from "../support/calc.jsx";
import { rejected } from "../support/errors.js";
import { serve } from "../support/servers.js";

/** A server that answers with `reply(request)`, and keeps the requests. */
async function answering(reply) {
  const requests = [];
  const url = await serve(async (req, res) => {
    const request = { headers: req.headers, body: await text(req) };
    requests.push(request);
    const [status, body, headers] = reply(request) ?? [];
    if (status) res.writeHead(status, headers).end(body);
  });
  return { url, requests };
}

test("a full call against the soap package: credentials, a result and a fault", async () => {
  const http = createServer();
  const url = `${await serve(http)}/calc`;
  const Divide = ({ a, b }) => {
    if (Number(b) === 0) {
      throw { Fault: { faultcode: "soap:Client", faultstring: "By zero", statusCode: 500 } };
    }
    return { quotient: a / b };
  };
  const server = await new Promise((resolve) => {
    listen(
      http,
      "/calc",
      { CalcService: { Calc11: { Divide } } },
      readFileSync(CALC_WSDL, "utf8"),
      (_, ready) => resolve(ready),
    );
  });
  server.authenticate = ({ UsernameToken: token }) => token.Password.$value === "p<w";
  const call = (b, password = "p<w") =>
    soapCall(
      url,
      <Envelope
        header={
          <Security>
            <UsernameToken username="u" password={password} />
          </Security>
        }
      >
        {divide(10, b)}
      </Envelope>,
      { action: "urn:calc/Divide" },
    );

  expect((await call(4)).body[0].textContent).toBe("2.5");
  expect(await rejected(call(0))).toMatchObject({ code: "Client", reason: "By zero", status: 500 });
  expect(await rejected(call(4, "wrong"))).toBeInstanceOf(SoapFault);
});

test("each version has its own headers, and an empty 202 is a success", async () => {
  const { url, requests } = await answering(() => [202]);
  expect(await soapCall(url, <Envelope />, { headers: { "x-id": "1" } })).toEqual({
    version: "1.1",
    headers: [],
    body: [],
  });
  await soapCall(url, <Envelope version="1.2" />, { action: "urn:é" });
  expect(requests[0].headers).toMatchObject({
    "content-type": "text/xml; charset=utf-8",
    soapaction: '""',
    "x-id": "1",
  });
  expect(requests[1].headers["content-type"]).toBe(
    'application/soap+xml; charset=utf-8; action="urn:%C3%A9"',
  );
  expect(requests[1].headers.soapaction).toBeUndefined();
  expect((await rejected(soapCall(url, <Envelope />, { action: 'a"\r\nX: y' }))).code).toBe(
    "INVALID_OPTION",
  );
  expect((await rejected(soapCall(url, <a />))).code).toBe("NOT_SOAP");
  expect(requests.length).toBe(2);
});

test("the reply's charset is honoured, through a fetch of one's own too", async () => {
  const bytes = Buffer.from(
    render(
      <Envelope>
        <a>é</a>
      </Envelope>,
    ),
    "latin1",
  );
  const fetch = async () =>
    new Response(bytes, { headers: { "content-type": 'text/xml; charset="ISO-8859-1"' } });
  expect((await soapCall("http://127.0.0.1/", <Envelope />, { fetch })).body[0].textContent).toBe(
    "é",
  );
});

test.each([
  [[502, "<html><body>Bad <br>gateway"], "NOT_SOAP", "Bad <br>gateway"],
  [[307, "", { location: "/elsewhere" }], "NOT_SOAP", ""],
  [[503, render(<Envelope />)], "HTTP_ERROR", "Envelope"],
])(
  "the reply %j gives its status and an excerpt, after one request",
  async (reply, code, words) => {
    const { url, requests } = await answering(() => reply);
    expect(await rejected(soapCall(url, <Envelope />))).toMatchObject({
      code,
      status: reply[0],
      excerpt: expect.stringContaining(words),
    });
    expect(requests.length).toBe(1);
  },
);

test("size, time and a signal each end a call", async () => {
  const large = await answering(() => [200, "x".repeat(2000)]);
  const silent = await answering(() => undefined);
  expect((await rejected(soapCall(large.url, <Envelope />, { maxSize: 1000 }))).code).toBe(
    "LIMIT_EXCEEDED",
  );
  expect((await rejected(soapCall(silent.url, <Envelope />, { timeout: 30 }))).code).toBe(
    "TIMEOUT",
  );
  await expect(
    soapCall(silent.url, <Envelope />, { signal: AbortSignal.abort("mine") }),
  ).rejects.toBe("mine");
  expect((await rejected(soapCall(await serve((req) => req.destroy()), <Envelope />))).code).toBe(
    "IO_ERROR",
  );
});

test.each([
  ["a page", (echo) => `${echo}`],
  ["an escaped page", (echo) => render(<p>{echo}</p>)],
  [
    "a fault",
    (echo) =>
      render(
        <Envelope>
          <Fault code="Client" reason={echo} detail={<d a={echo}>{echo}</d>} />
        </Envelope>,
      ),
  ],
])("no password appears in an error, even when %s repeats the request", async (_, wrap) => {
  const { url } = await answering(({ body, headers }) => {
    const pair = atob(headers.authorization.slice(6));
    return [500, wrap(`${pair} ${/<wsse:Password.*/.exec(body)[0].replace(/ Type=".*?"/, "")}`)];
  });
  const envelope = (
    <Envelope
      header={
        <Security>
          <UsernameToken username="u" password="hunter<&>two" />
        </Security>
      }
    />
  );
  const error = await rejected(soapCall(url.replace("//", "//u:hunter%20three@"), envelope));
  const shown = inspect(error) + (error.detail ? serialize(error.detail) : "");
  expect(shown).toContain("***");
  expect(shown).not.toMatch(/hunter/);
});

test("passwords in attributes, the query and long fields are hidden, and nothing else is", async () => {
  const long = "hunter".repeat(20_000);
  const reason = `Order 1001 is true for Ann: hunter1 hunter2 ${long}`;
  const { url } = await answering(() => [
    500,
    render(
      <Envelope>
        <Fault code="Client" subcodes="hunter1" reason={reason} />
      </Envelope>,
    ),
  ]);
  const body = (
    <login password="hunter1">
      <secretary>Ann</secretary>
      <mustChangePassword>true</mustChangePassword>
      <pwd>10</pwd>
      <secret>{long}</secret>
    </login>
  );
  expect(
    await rejected(soapCall(`${url}/?password=hunter2`, <Envelope>{body}</Envelope>)),
  ).toMatchObject({ subcodes: ["***"], reason: "Order 1001 is true for Ann: *** *** ***" });
});

test("the timeout holds for a fetch that ignores its signal", async () => {
  expect(
    (
      await rejected(
        soapCall("http://127.0.0.1/", <Envelope />, {
          timeout: 10,
          fetch: () => new Promise(() => {}),
        }),
      )
    ).code,
  ).toBe("TIMEOUT");
});
