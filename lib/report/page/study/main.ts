import type { Study } from "../../../planning/study/result.js";
import { note, section } from "../elements.js";
import { originSection } from "../origin.js";
import { showPage } from "../shell.js";
import { spanName } from "../terms.js";
import { figure, monthNames, say } from "../words.js";
import { fanSections } from "./fans.js";
import { memberCosts } from "./members.js";
import { headline, leftOut } from "./statistics.js";

showPage<Study>(({ name, horizon, statistics, members, origin }) => {
  const noun = say("Scenario", "Cenário");
  const optimal = members.filter((member) => member.status === "optimal");
  const failed = members.filter((member) => member.status !== "optimal");
  const [some, all] = [figure(optimal.length), figure(members.length)];
  const foresight = say(
    "Each plan knows its own future inflows, so real operation would cost more and risk more deficit.",
    "Cada plano conhece suas afluências futuras; a operação real teria custo e risco de déficit maiores.",
  );
  const summary = section(
    "summary",
    say("Summary", "Resumo"),
    ...leftOut(
      noun,
      failed.map(({ scenario, status, reason }) => [scenario, status, reason]),
      members.length,
    ),
    ...(statistics ? [...headline(statistics, optimal), note(foresight)] : []),
  );
  const details = statistics && [
    ...fanSections(statistics, monthNames(horizon)),
    section("members", say("Scenarios", "Cenários"), ...memberCosts(noun, optimal)),
  ];
  const solved = say(`${some} of ${all} scenarios optimal`, `${some} de ${all} cenários com solução ótima`);
  return {
    title: name,
    subtitle: [say("Study", "Estudo"), spanName(horizon), solved].join(" · "),
    sections: [summary, ...(details ?? []), originSection(origin)],
  };
});
