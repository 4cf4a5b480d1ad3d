import "./console.css";
import { render } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { get, route, TOKEN_REFUSED, token } from "./api.js";
import { Alert, Field, filledIn } from "./parts.js";
import { DocumentView } from "./views/document.js";
import { NewRun } from "./views/new-run.js";
import { QueueView } from "./views/queue.js";
import { RunView } from "./views/run.js";
import { Runs } from "./views/runs.js";
import { Schedules } from "./views/schedules.js";
import { chooseLanguage, type Language, language, say } from "./words.js";

const SECTIONS = [
  ["new", "newRun"],
  ["runs", "runs"],
  ["queue", "queue"],
  ["schedules", "schedules"],
] as const;

function View({ place }: { place: string }) {
  const [, section, first, second] = place.split("/").map(decodeURIComponent);
  if (section === "runs") return first ? <RunView id={first} /> : <Runs />;
  if (section === "queue") return <QueueView />;
  if (section === "schedules") return <Schedules />;
  if (section === "report") {
    const path = route`runs/${first}/report?language=${language()}`;
    return <DocumentView title="report" path={path} back={route`#/runs/${first}`} />;
  }
  if (section === "comparison") {
    const path = route`comparison/report?before=${first}&after=${second}&language=${language()}`;
    return <DocumentView title="comparison" path={path} back="#/runs" />;
  }
  return <NewRun />;
}

function SignIn({ onToken }: { onToken: () => void }) {
  return (
    <form
      class="card narrow"
      onSubmit={(event) => {
        event.preventDefault();
        token.set(filledIn(new FormData(event.currentTarget)).token ?? "");
        onToken();
      }}
    >
      <h1>{say("signIn")}</h1>
      {token.get() && <Alert title={say("tokenRefused")} lines={[]} />}
      <Field label="token" hint="tokenHint" name="token" type="password" pattern="[ -~]+" required />
      <p>
        <button type="submit" class="primary">
          {say("signIn")}
        </button>
      </p>
    </form>
  );
}

function Console() {
  const [place, setPlace] = useState(location.hash || "#/new");
  const [spoken, setSpoken] = useState(language());
  const [access, setAccess] = useState<"unknown" | "refused" | "open">("unknown");

  useLayoutEffect(() => {
    addEventListener(TOKEN_REFUSED, () => setAccess("refused"));
    addEventListener("hashchange", () => {
      setPlace(location.hash || "#/new");
      document.querySelector("main")?.focus({ preventScroll: true });
    });
  }, []);

  // Learn whether a token is wanted before anyone fills in a form. The views report any other failure themselves.
  useEffect(() => {
    const open = () => setAccess((found) => (found === "unknown" ? "open" : found));
    if (access === "unknown") get("runs?pageSize=1").then(open, open);
  }, [access]);

  function speak(name: Language) {
    chooseLanguage(name);
    setSpoken(name);
  }

  function signOut() {
    token.forget();
    setAccess("unknown");
  }

  return (
    <>
      <header>
        <strong class="brand">
          <img src="icon.svg" alt="" width={26} height={26} /> Jusante
        </strong>
        <nav>
          {SECTIONS.map(([section, title]) => (
            <a key={section} href={`#/${section}`} aria-current={place.startsWith(`#/${section}`) ? "page" : undefined}>
              {say(title)}
            </a>
          ))}
        </nav>
        <select
          aria-label={say("language")}
          value={spoken}
          onChange={(event) => speak(event.currentTarget.value as Language)}
        >
          <option value="en">English</option>
          <option value="pt-BR">Português</option>
        </select>
        {access === "open" && token.get() && (
          <button type="button" onClick={signOut}>
            {say("signOut")}
          </button>
        )}
      </header>
      <main tabIndex={-1}>
        {access === "refused" && <SignIn onToken={() => setAccess("unknown")} />}
        {access === "open" && <View key={place} place={place} />}
      </main>
    </>
  );
}

render(<Console />, document.body);
