/**
 * A shallow copy of an object whose keys are spelt as the known names, where they differ only in letter case. Other
 * keys stay as they are, and so does one whose proper spelling is there too. Anything but an object passes through.
 */
export function matchKeys(value: unknown, names: Iterable<string>): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const known = new Map([...names].map((name) => [name.toLowerCase(), name]));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => {
      const name = known.get(key.toLowerCase()) ?? key;
      return [Object.hasOwn(value, name) ? key : name, item];
    }),
  );
}
