import { status } from "@grpc/grpc-js";
import { expect, test } from "vitest";
import { UploadBudget } from "../../lib/platform/upload-budget.js";

test("a fifth upload of the largest size is told to try again, and is taken once another has ended", async () => {
  const budget = new UploadBudget(100);
  const upload = (bytes, until) => budget.hold(async (take) => [take(bytes), await until]);
  let fail = (_error) => {};
  const failure = new Promise((_, reject) => {
    fail = reject;
  });
  const held = [1, 2, 3, 4].map(() => upload(100, failure));
  await expect(upload(1)).rejects.toMatchObject({ code: status.UNAVAILABLE });
  fail(new Error("hung up"));
  await Promise.allSettled(held);
  // Alone, a call answers only to its route's own limits.
  await expect(upload(1000)).resolves.toHaveLength(2);
});
