// A deck's vazpast.dat, given by itself: the flows of the twelve months before its study, by post.
import { DeckFile } from "../newave/deck/file.js";
import { flowsByPost, studyMonthOf } from "../newave/hedging.js";
import type { NamedBytes } from "../tables/sheet.js";
import { flowsAtPosts, inflowsFrom, type PublishedFile } from "./published-file.js";

/** `opening` is the start of the file's text. */
export function vazpast({ name: source, bytes }: NamedBytes, opening: string): PublishedFile | undefined {
  if (!/^\s*MESPLAN\b/im.test(opening)) return undefined;
  return {
    title: "a deck's file of recent flows (vazpast)",
    inflows(input) {
      const file = new DeckFile(source, bytes);
      const heading = file.line(3, "the study's month");
      const study = studyMonthOf(heading);
      if (!study || study.month < 1 || study.month > 12 || study.year < 1900 || study.year > 2999)
        throw heading.error("must give the study's month and year, as in MESPLAN = 2 ANOPLAN = 2025");
      const monthOf = (month: number) =>
        `${month < study.month ? study.year : study.year - 1}-${String(month).padStart(2, "0")}`;
      const figures = [...flowsByPost(file)].flatMap(([post, flows]) =>
        flows.map((value, index) => ({ id: `post ${post}`, month: monthOf(index + 1), value })),
      );
      return { ...inflowsFrom(input, flowsAtPosts({ source, skipped: [], figures })), isObserved: true };
    },
  };
}
