import { createHash } from "node:crypto";

/**
 * Uniform numbers between 0 and 1, both left out, that depend on the key alone. SHAKE's output has any length, and a
 * longer one begins with the shorter.
 */
export function uniforms(key: string, count: number): number[] {
  const bytes = createHash("shake128", { outputLength: 4 * count })
    .update(key)
    .digest();
  return Array.from({ length: count }, (_, index) => (bytes.readUInt32LE(4 * index) + 0.5) / 2 ** 32);
}

/** Standard normal numbers, by the Box-Muller transform. */
export function normals(key: string, count: number): number[] {
  const uniform = uniforms(key, 2 * count);
  return Array.from(
    { length: count },
    (_, index) => Math.sqrt(-2 * Math.log(uniform[2 * index])) * Math.cos(2 * Math.PI * uniform[2 * index + 1]),
  );
}
