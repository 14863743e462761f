// Stands in for jsr:@std/assert where JSR cannot be reached. Only the functions that the tests use.
import { inspect, isDeepStrictEqual } from "node:util";

export class AssertionError extends Error {
  override name = "AssertionError";
}

type ErrorClass = abstract new (...args: never[]) => Error;

export function assert(condition: unknown, message = "Expected a truthy value"): asserts condition {
  if (!condition) throw new AssertionError(message);
}

function check(holds: boolean, actual: unknown, relation: string, expected: unknown, message?: string): void {
  if (holds) return;
  throw new AssertionError(
    `Expected ${inspect(actual, { depth: 5 })} ${relation} ${inspect(expected, { depth: 5 })}${
      message ? `: ${message}` : ""
    }`,
  );
}

export function assertFalse(condition: unknown, message = "Expected a falsy value"): void {
  assert(!condition, message);
}

export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  if (actual === expected) return; // As in @std/assert, 0 equals -0.
  // Not node:assert, whose report of the difference between two long arrays takes minutes and gigabytes.
  check(isDeepStrictEqual(actual, expected), actual, "to equal", expected, message);
}

export function assertNotEquals<T>(actual: T, expected: T, message?: string): void {
  check(actual !== expected && !isDeepStrictEqual(actual, expected), actual, "to differ from", expected, message);
}

export function assertStrictEquals<T>(actual: unknown, expected: T, message?: string): void {
  check(Object.is(actual, expected), actual, "to be", expected, message);
}

export function assertAlmostEquals(actual: number, expected: number, tolerance?: number, message?: string): void {
  tolerance ??= Math.abs(expected * 1e-7);
  const close = Object.is(actual, expected) || Math.abs(actual - expected) <= tolerance;
  check(close, actual, `to be within ${tolerance} of`, expected, message);
}

export function assertLess<T>(actual: T, expected: T, message?: string): void {
  check(actual < expected, actual, "<", expected, message);
}

export function assertLessOrEqual<T>(actual: T, expected: T, message?: string): void {
  check(actual <= expected, actual, "<=", expected, message);
}

export function assertGreater<T>(actual: T, expected: T, message?: string): void {
  check(actual > expected, actual, ">", expected, message);
}

export function assertGreaterOrEqual<T>(actual: T, expected: T, message?: string): void {
  check(actual >= expected, actual, ">=", expected, message);
}

export function assertStringIncludes(actual: string, expected: string, message?: string): void {
  check(actual.includes(expected), actual, "to include", expected, message);
}

export function assertMatch(actual: string, expected: RegExp, message?: string): void {
  check(expected.test(actual), actual, "to match", expected, message);
}

function checkError(error: unknown, kind?: ErrorClass | string, includes?: string): Error {
  if (typeof kind === "function") {
    check(error instanceof kind, error, "to be an instance of", kind.name);
    if (includes) assertStringIncludes((error as Error).message, includes);
  }
  return error as Error;
}

export function assertThrows(fn: () => unknown, kind?: ErrorClass | string, includes?: string): Error {
  try {
    fn();
  } catch (error) {
    return checkError(error, kind, includes);
  }
  throw new AssertionError("Expected the function to throw");
}

export function assertRejects(
  fn: () => Promise<unknown>,
  kind?: ErrorClass | string,
  includes?: string,
): Promise<Error> {
  return fn().then(() => {
    throw new AssertionError("Expected the function to reject");
  }, (error) => checkError(error, kind, includes));
}
