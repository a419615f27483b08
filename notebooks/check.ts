/** The one assertion that the notebooks and the tests share. */
import assert from "node:assert/strict";

/** Returns `actual` if it has just the keys of `expected`, with every number within `tolerance`. */
export function check<T>(actual: T, expected: unknown, tolerance = 1e-12, path = "result"): T {
  const message = (): string => `${path} is ${Deno.inspect(actual)}, expected ${Deno.inspect(expected)}`;
  if (typeof expected === "number") {
    const close = typeof actual === "number" &&
      (Object.is(actual, expected) || Math.abs(actual - expected) <= tolerance);
    if (!close) assert.fail(message());
  } else if (typeof expected === "object" && expected !== null) {
    const keys = (value: unknown): string => Reflect.ownKeys(Object(value)).map(String).sort().join();
    if (keys(actual) !== keys(expected)) assert.fail(message());
    for (const [key, value] of Object.entries(expected)) {
      check(actual[key as keyof T], value, tolerance, `${path}.${key}`);
    }
  } else if (actual !== expected) assert.fail(message());
  return actual;
}

/** The same, for only the keys that `expected` has. */
export function checkSome<T extends object>(actual: T, expected: object, tolerance?: number): T {
  for (const [key, value] of Object.entries(expected)) check(actual[key as keyof T], value, tolerance, key);
  return actual;
}

/** The message with which `call` refuses its input, which must hold `phrase`. */
export function refusal(call: () => unknown, phrase: string): string {
  try {
    call();
  } catch (error) {
    if ((error instanceof TypeError || error instanceof RangeError) && error.message.includes(phrase)) {
      return String(error);
    }
    throw error;
  }
  assert.fail(`Nothing was refused; expected "${phrase}"`);
}
