import { expect } from "vitest";
import { XmlError } from "xml-tsx";

/** The XmlError that a function throws. */
export function thrown(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(XmlError);
    return error;
  }
  return expect.fail("Nothing was thrown");
}

/** The XmlError that a promise rejects with. */
export async function rejected(promise) {
  const error = await promise.then(
    () => expect.fail("The promise was fulfilled"),
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(XmlError);
  return error;
}

/** A function's value, or the code of its XmlError. Any other error is a failure. */
export function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    if (error instanceof XmlError) return { code: error.code };
    throw error;
  }
}
