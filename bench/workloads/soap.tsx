import type { XmlNode } from "xml-tsx";
import { text } from "../escape.ts";
import { DECLARATION, fresh, type Workload } from "./workload.ts";

const SOAP = "http://schemas.xmlsoap.org/soap/envelope/";
const SHOP = "urn:example:shop";
const order = fresh({
  session: "7f3a9c2e-51b4-4d0e",
  customer: "Smith & Sons",
  sku: "AB-1234",
  quantity: 3,
  note: "Leave it at the side door",
});

const Envelope = ({ session, children }: { session: string; children: XmlNode }) => (
  <soap:Envelope xmlns:soap={SOAP} xmlns:s={SHOP}>
    <soap:Header>
      <s:Session>{session}</s:Session>
    </soap:Header>
    <soap:Body>{children}</soap:Body>
  </soap:Envelope>
);

const Order = ({ of }: { of: typeof order }) => (
  <s:Order>
    <s:customer>{of.customer}</s:customer>
    <s:sku>{of.sku}</s:sku>
    <s:quantity>{of.quantity}</s:quantity>
    <s:note>{of.note}</s:note>
  </s:Order>
);

export const soap = (): Workload => ({
  name: "SOAP envelope",
  tree: () => (
    <Envelope session={order.session}>
      <Order of={order} />
    </Envelope>
  ),
  template: () =>
    `${DECLARATION}<soap:Envelope xmlns:soap="${SOAP}" xmlns:s="${SHOP}"><soap:Header><s:Session>${text(order.session)}</s:Session></soap:Header><soap:Body><s:Order><s:customer>${text(order.customer)}</s:customer><s:sku>${text(order.sku)}</s:sku><s:quantity>${order.quantity}</s:quantity><s:note>${text(order.note)}</s:note></s:Order></soap:Body></soap:Envelope>`,
  object: () => ({
    "soap:Envelope": {
      "@xmlns:soap": SOAP,
      "@xmlns:s": SHOP,
      "soap:Header": { "s:Session": order.session },
      "soap:Body": {
        "s:Order": {
          "s:customer": order.customer,
          "s:sku": order.sku,
          "s:quantity": order.quantity,
          "s:note": order.note,
        },
      },
    },
  }),
});
