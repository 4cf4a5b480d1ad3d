import { BackupServiceService } from "../contracts/generated/jusante/v1/backup.js";
import { writeChecked } from "../formats/files/files.js";
import { connect, type Target } from "../platform/grpc/client.js";
import { type BackupSummary, verifyBackup } from "../store/backup/verify.js";

/** A backup may take any time, but one that sends nothing for this long has stalled. */
const SILENCE_SECONDS = 300;

/** The file appears under its name only when it is whole and has been verified. */
export async function saveBackup(target: Target, path: string, signal?: AbortSignal): Promise<BackupSummary> {
  const connection = connect(BackupServiceService, target);
  const silence = new AbortController();
  const stalled = new Error(`${target.address} sent nothing for ${SILENCE_SECONDS} s`);
  const timer = setTimeout(() => silence.abort(stalled), SILENCE_SECONDS * 1000);
  const stop = AbortSignal.any(signal ? [signal, silence.signal] : [silence.signal]);
  async function* bytes() {
    for await (const { chunk } of connection.getBackup({}, { timeoutSeconds: Infinity, signal: stop })) {
      timer.refresh();
      yield chunk;
    }
    clearTimeout(timer);
  }
  try {
    return await writeChecked(path, bytes(), verifyBackup);
  } catch (error) {
    throw stop.aborted ? stop.reason : error;
  } finally {
    clearTimeout(timer);
    connection.close();
  }
}
