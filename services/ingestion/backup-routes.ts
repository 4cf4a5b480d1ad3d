import type { BackupServiceService } from "../../lib/contracts/generated/jusante/v1/backup.js";
import { chunksOf } from "../../lib/contracts/parts.js";
import type { Routes } from "../../lib/platform/grpc/server.js";
import type { Store } from "../../lib/store/store.js";

export function backupRoutes(store: Store): Routes<typeof BackupServiceService> {
  return {
    getBackup: {
      // A backup holds what no route shows to a read token, such as feeds and idempotency keys.
      role: "write",
      async *handle() {
        for await (const bytes of store.backup()) for (const chunk of chunksOf(bytes)) yield { chunk };
      },
    },
  };
}
