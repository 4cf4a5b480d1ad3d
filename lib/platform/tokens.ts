import { z } from "zod";

export const token = z.string().regex(/^[\x21-\x7e]+$/, "must be printable ASCII with no spaces");

const name = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N}._@-]{0,62}$/u, "a token's name must be up to 63 letters, digits and . _ @ -");

/** Entries of `TOKEN` or `NAME: TOKEN`. A token may hold a colon but no space, so none is mistaken for a name. */
export const tokenList = z
  .string()
  .transform((list) =>
    list.split(",").map((entry): { name?: string; token: string } => {
      const [, name, token = entry.trim()] = /^(.*?): +(.*)$/.exec(entry.trim()) ?? [];
      return { name, token };
    }),
  )
  .pipe(z.array(z.object({ name: name.optional(), token })))
  .default([]);
