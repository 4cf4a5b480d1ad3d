import type { Origin } from "../messages.js";
import { optionName } from "../parts.js";
import { say } from "../words.js";

/** From which files a run was made, with which options, and by which version. */
export function OriginCard({ origin: { version, source, options = {}, tables = [] } }: { origin: Origin }) {
  const files = [...(source ? [{ ...source, role: say("source") }] : []), ...tables];
  const chosen = Object.entries(options).map(([name, value]) => `${optionName(name)}: ${value}`);
  return (
    <section class="card">
      <h2>{say("origin")}</h2>
      <ul class="origin">
        {files.map(({ role, name, sha256 }) => (
          <li key={role + sha256}>
            {`${optionName(role)}: ${name} `}
            <small class="quiet">SHA-256 {sha256}</small>
          </li>
        ))}
        <li>{chosen.join(" · ") || say("defaultOptions")}</li>
        <li>Jusante {version}</li>
      </ul>
    </section>
  );
}
