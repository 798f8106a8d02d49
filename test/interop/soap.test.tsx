import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { render, renderAsync } from "xml-tsx";
import {
  Addressing,
  Envelope,
  Fault,
  HeaderBlock,
  Security,
  soapCall,
  Timestamp,
  UsernameToken,
} from "xml-tsx/soap";
import { CALC_WSDL, c, calcServer, divide } from "../support/calc.jsx";
import { rejected } from "../support/errors.js";
import { root } from "../support/package.js";
import { serve, start, urlPrintedBy } from "../support/servers.js";
import { corpus, hasCorpus, PYTHON, xmllint } from "../support/tools.js";

let spyne = "";
beforeAll(async () => {
  spyne = await urlPrintedBy(start(PYTHON, [join(root, "test/support/spyne_server.py")]));
});

const ZEEP = `
import json, sys, zeep
wsdl, binding, url = sys.argv[1:]
service = zeep.Client(wsdl).create_service("{urn:calc}" + binding, url)
result = service.Divide(10, 4)
try:
    service.Divide(7, 0)
except zeep.exceptions.Fault as fault:
    quotient = result if isinstance(result, float) else result.body.quotient
    print(json.dumps([quotient, fault.code, [s.text for s in fault.subcodes or []], fault.message, fault.detail[0][0].text]))`;

const security = (
  <Security>
    <Timestamp />
    <UsernameToken username="u" password="p" type="digest" />
  </Security>
);

describe.each([
  ["1.1", "11", "Client", ["soap:Client.Zero", []]],
  ["1.2", "12", "Sender", ["soap:Sender", ["{urn:calc}Zero"]]],
])("SOAP %s", (version, digits, code, zeepCodes) => {
  const call = (body) =>
    soapCall(
      `${spyne}/${digits}`,
      <Envelope version={version} header={security}>
        {body}
      </Envelope>,
    );

  test("spyne accepts our calls, and we read its faults", async () => {
    const text = "a & <b> ]]> 😀";
    expect((await call(divide(10, 4))).body[0].textContent).toBe("2.5");
    expect(
      (
        await call(
          <c.Echo>
            <c.text>{text}</c.text>
          </c.Echo>,
        )
      ).body[0].textContent,
    ).toBe(text);
    expect(await rejected(call(divide(1, 0)))).toMatchObject({
      code,
      subcodes: ["Zero"],
      reason: "By zero",
    });
    // In 1.2, spyne answers a validation failure in plain text.
    expect(await rejected(call(divide("x", 1)))).toMatchObject(
      version === "1.1"
        ? { code, subcodes: ["SchemaValidationError"] }
        : { code: "NOT_SOAP", status: 500 },
    );
  });

  test("zeep reads our responses and faults", async () => {
    const { stdout } = await promisify(execFile)(PYTHON, [
      "-c",
      ZEEP,
      CALC_WSDL,
      `Calc${digits}`,
      await serve(calcServer),
    ]);
    expect(JSON.parse(stdout)).toEqual([2.5, ...zeepCodes, "b < 1 & so on", "7"]);
  });

  test.runIf(hasCorpus)("envelopes and faults pass the envelope's schema", async () => {
    const header = [
      security,
      <Addressing action="urn:a" mustUnderstand />,
      <HeaderBlock mustUnderstand={false} role="urn:r">
        <c.Session />
      </HeaderBlock>,
    ];
    const fault = (
      <Fault
        code="Client"
        subcodes={["{urn:a}One", "Two"]}
        reason="r"
        actor="urn:n"
        role="urn:r"
        detail={<c.Undefined />}
      />
    );
    for (const body of [divide(1, 2), fault]) {
      const text = await renderAsync(
        <Envelope version={version} header={header}>
          {body}
        </Envelope>,
      );
      expect(xmllint(corpus(`soap${digits}/soap-${version}.xsd`), text)).toBe("valid");
    }
  });
});

test.runIf(hasCorpus)("the security header passes WS-Security's schema", async () => {
  const xsd = corpus("wsse/oasis-200401-wss-wssecurity-secext-1.0.xsd");
  expect(xmllint(xsd, await renderAsync(security))).toBe("valid");
  expect(xmllint(xsd, render(<UsernameToken username="u" password="p" />))).toBe("valid");
});
