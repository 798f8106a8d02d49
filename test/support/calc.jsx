import { buffer } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { namespace } from "xml-tsx";
import { sendXml } from "xml-tsx/node";
import { Envelope, Fault, readEnvelope } from "xml-tsx/soap";

export const CALC_WSDL = fileURLToPath(new URL("calc.wsdl", import.meta.url));

export const c = namespace("urn:calc", "c", [
  "Divide",
  "DivideResponse",
  "Undefined",
  "Session",
  "Echo",
  "a",
  "b",
  "text",
  "quotient",
  "dividend",
]);

export const divide = (a, b) => (
  <c.Divide>
    <c.a>{a}</c.a>
    <c.b>{b}</c.b>
  </c.Divide>
);

/** Serves calc.wsdl with our own envelopes. Its Session header repeats the request's header text. */
export async function calcServer(req, res) {
  const { version, headers, body } = readEnvelope(await buffer(req));
  const [a, b] = ["a", "b"].map((name) =>
    Number(body[0].getElementsByTagNameNS("urn:calc", name)[0].textContent),
  );
  const fault = (
    <Fault
      code="Client"
      subcodes="{urn:calc}Zero"
      reason="b < 1 & so on"
      detail={
        <c.Undefined>
          <c.dividend>{a}</c.dividend>
        </c.Undefined>
      }
    />
  );
  const header = <c.Session>{headers.map((block) => block.textContent)}</c.Session>;
  const answer =
    b === 0 ? (
      fault
    ) : (
      <c.DivideResponse>
        <c.quotient>{a / b}</c.quotient>
      </c.DivideResponse>
    );
  await sendXml(
    req,
    res,
    <Envelope version={version} header={header}>
      {answer}
    </Envelope>,
    { status: b === 0 ? 500 : 200 },
  );
}
