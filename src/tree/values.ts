import { describe, fail } from "../xml/error.ts";

/** The text of a value, or undefined if it is not of a kind that is written as text. */
export function toText(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  if (typeof value === "number") return decimal(value);
  if (typeof value === "bigint") return String(value);
  if (value instanceof Date) return isoDate(value);
  if (value instanceof URL) return value.href;
  if (value instanceof Uint8Array) return base64(value);
  // Values from another realm, such as a test runner's sandbox, fail instanceof.
  const kind = Object.prototype.toString.call(value);
  if (kind === "[object Date]") return isoDate(value as Date);
  if (kind === "[object Uint8Array]") return base64(value as Uint8Array);
  return kind === "[object URL]" ? (value as URL).href : undefined;
}

/** The text of an attribute's value, which is neither null nor undefined. */
export function attributeText(name: string, value: unknown): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return decimal(value);
  if (typeof value === "boolean") return String(value);
  return (
    toText(value) ??
    fail("INVALID_VALUE", `The attribute ${name} cannot be ${describe(value)}. Make it a string`)
  );
}

/** Plain decimal notation, since xs:decimal and XPath 1.0 have no exponents. */
export function decimal(value: number): string {
  const size = Math.abs(value);
  if ((size < 1e21 && size >= 1e-6) || size === 0) return `${value}`;
  if (!Number.isFinite(value)) {
    fail("INVALID_VALUE", `${value} has no decimal form. Pass the string that you mean`);
  }
  const [mantissa = "", power] = size.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const exponent = Number(power);
  const plain =
    exponent > 0 ? digits.padEnd(exponent + 1, "0") : `0.${"0".repeat(-exponent - 1)}${digits}`;
  return value < 0 ? `-${plain}` : plain;
}

function isoDate(date: Date): string {
  if (Number.isNaN(date.getTime())) fail("INVALID_VALUE", "The Date is invalid");
  return date.toISOString();
}

export function base64(bytes: Uint8Array): string {
  let binary = "";
  for (let start = 0; start < bytes.length; start += 8192) {
    binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + 8192));
  }
  return btoa(binary);
}
