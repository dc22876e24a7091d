// Tests for parsed JSON. A schema library would add its loading time to every sync.

export type Test = (value: unknown) => boolean;

export const isText: Test = (value) => typeof value === 'string';
export const isWhole: Test = Number.isSafeInteger;

export function orNull(test: Test): Test {
  return (value) => value === null || test(value);
}

export function listOf(test: Test): Test {
  return (value) => Array.isArray(value) && value.every(test);
}

/** Keys beyond those named are allowed. */
export function shaped(fields: Readonly<Record<string, Test>>): Test {
  const tests = Object.entries(fields);
  return (value) => isObject(value) && tests.every(([name, test]) => test(value[name]));
}

export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null;
}
