import { useEffect } from "preact/hooks";
import { getFile } from "../api.js";
import { useLoaded } from "../hooks.js";
import { Failure } from "../parts.js";
import { say } from "../words.js";

interface DocumentProps {
  title: "report" | "comparison";
  path: string;
  back: string;
}

const currentPolicy = () =>
  fetch("../", { method: "HEAD" }).then(
    ({ headers }) => headers.get("content-security-policy"),
    () => null,
  );
const policyAtStart = currentPolicy();

/** The page's policy names the reports' scripts, so after an upgrade a tab that stayed open could not run them. */
async function fetchDocument(path: string): Promise<string> {
  const [file, before, now] = await Promise.all([getFile(path), policyAtStart, currentPolicy()]);
  if (before && now && before !== now) location.reload();
  return URL.createObjectURL(file);
}

/** A report or a comparison. A link could not carry the token, so the page fetches it and frames the copy. */
export function DocumentView({ title, path, back }: DocumentProps) {
  const { value: address, error } = useLoaded(path, () => fetchDocument(path));
  useEffect(() => () => URL.revokeObjectURL(address ?? ""), [address]);
  return (
    <>
      <div class="actions toolbar">
        <a class="button" href={back}>
          {say("back")}
        </a>
        {address && (
          <a class="button" href={address} download={`${title}.html`}>
            {say("savePage")}
          </a>
        )}
        {!address && !error && say("loading")}
      </div>
      <Failure error={error} />
      {/* Without the console's origin, it cannot reach the token. */}
      {address && <iframe key={address} title={say(title)} src={address} sandbox="allow-scripts allow-modals" />}
    </>
  );
}
