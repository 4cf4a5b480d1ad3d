import type { Omission } from "./left-out.js";

/** A heading, the topic of each note that matches a pattern, and what to do about them. */
type Group = [heading: string, topics: [RegExp, string][], remedy?: string];

/** The kinds of change that the readers note. A note belongs to the first topic that it matches. */
const CHANGES: Group[] = [
  [
    "Penalties",
    [
      [
        /^The price of a water shortfall/,
        "a water shortfall is dearer than in the deck, so that inventing water never pays",
      ],
      [/^Penalties/, "some are not as in penalid.dat (edit them in the imported case)"],
    ],
  ],
  [
    "Ignored",
    [
      [/marks NC|marked NC/, "plants marked NC"],
      [/not in (confhd|the study)/, "rows for plants that are not in the study"],
      [/^Forced minimum/, "forced exchanges"],
      [/in modif\.dat|^Volume limits/, "some rows of modif.dat"],
      [/exph\.dat/, "some rows of exph.dat"],
    ],
  ],
  [
    "Changed",
    [
      [/^Fictitious/, "fictitious plants merged"],
      [/CMONT|CFUGA/, "monthly levels averaged"],
      [/tailrace/i, "tailraces adjusted"],
      [/VMINT/, "floors eased"],
      [/bypass/, "bypasses capped"],
      [/must-run|^Advance dispatch/, "thermal minimums lowered"],
      [/TURBMINT/, "TURBMINT read as outflow"],
      [/./, "other details"],
    ],
  ],
];

const OMISSIONS: [Omission["kind"], heading: string, remedy?: string][] = [
  ["operation", "Not read", "leave out --physical-only to plan with them"],
  ["foresight", "Uncertain inflows", "jusante hedge plans for many"],
  ["ending", "The years after the study"],
  ["uncertainty", "Not planned for"],
  ["unmodelled", "Not modelled"],
];

/** What was left out or changed, as one short line for each kind. */
export function briefOf(omissions: readonly Omission[], changes: readonly string[]): string[] {
  const lineOf = (heading: string, topics: string[], remedy?: string) =>
    topics.length > 0 ? [`${heading}: ${[...new Set(topics)].join(", ")}${remedy ? `; ${remedy}` : ""}`] : [];
  const patterns = CHANGES.flatMap(([, topics]) => topics);
  const found = changes.map((note) => patterns.find(([pattern]) => pattern.test(note)));
  return [
    ...OMISSIONS.flatMap(([kind, heading, remedy]) =>
      lineOf(
        heading,
        omissions.filter((omission) => omission.kind === kind).map(({ topic }) => topic),
        remedy,
      ),
    ),
    ...CHANGES.flatMap(([heading, topics, remedy]) =>
      lineOf(
        heading,
        topics.filter((topic) => found.includes(topic)).map(([, words]) => words),
        remedy,
      ),
    ).reverse(),
  ];
}
