import { Readable } from "node:stream";
import { attachment } from "./content.js";
import { type Routes, route } from "./route.js";

export const backupRoutes: Routes = {
  "GET /backup": route({
    name: "getBackup",
    summary: "A backup of the store",
    description: "If the backup fails after its first byte, the connection is broken off.",
    role: "write",
    gives: attachment({ backup: "application/gzip" }),
    async handle({ backup, transfer }) {
      const messages = backup.getBackup({}, { ...transfer, timeoutSeconds: Infinity });
      // Read before the status is sent, so that a refusal has its own.
      const first = await messages.next();
      async function* bytes() {
        if (!first.done) yield first.value.chunk;
        for await (const { chunk } of messages) yield chunk;
      }
      return { name: "jusante", extension: "backup" as const, content: Readable.from(bytes(), { objectMode: false }) };
    },
  }),
};
