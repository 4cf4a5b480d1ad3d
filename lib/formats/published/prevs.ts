// The weekly forecast of natural flows: a row's number, its post and six weeks, with neither header nor date.
import { DeckFile } from "../newave/deck/file.js";
import { IMPOSSIBLE_FLOW } from "../newave/hydro/flows.js";
import { dayAfter } from "../tables/days.js";
import { type NamedBytes, refuse } from "../tables/sheet.js";
import { type DailyFigure, monthlyMeans } from "../updates/daily-figures.js";
import { flowsAtPosts, inflowsFrom, type PublishedFile } from "./published-file.js";

const FIRST_ROW = /^\s*\d+[ \t]+\d+([ \t]+\d+(\.\d*)?){6}[ \t]*(\r|\n|$)/;
const WEEKS = 6;
/** A full date is not taken: a forecast is often issued in the month before its own. */
const MONTH_IN_NAME = /(?<!\d|\d\d[-_.])((?:19|20)\d\d)[-_.]?(0[1-9]|1[0-2])(?!\d|[-_.]\d\d)/;
const NAMING = "put its month in the file's name, as in prevs-2025-02.rv0";

/** `opening` is the start of the file's text. Without `mayAssumeMonth`, the file's name must give the month. */
export function prevs(file: NamedBytes, opening: string, mayAssumeMonth: boolean): PublishedFile | undefined {
  if (!FIRST_ROW.test(opening)) return undefined;
  const source = file.name;
  return {
    title: "a weekly forecast of natural flows (prevs)",
    inflows(input) {
      const named = MONTH_IN_NAME.exec(source.replace(/^.*[/\\]/, ""));
      if (!named && !mayAssumeMonth) refuse({ place: source }, `is a weekly forecast, which holds no date; ${NAMING}`);
      const month = named ? `${named[1]}-${named[2]}` : input.horizon.start;
      const saturday = dayAfter(`${month}-01`, -((new Date(`${month}-01`).getUTCDay() + 1) % 7));
      const figures = daysOf(file, saturday).filter(({ day }) => day.startsWith(month));
      const reason = named ? "as its name says" : "the case's first month";
      return inflowsFrom(input, {
        ...flowsAtPosts(monthlyMeans({ source, skipped: [], figures })),
        notes: [
          `${source} is taken for ${month}, ${reason}. Its weeks run from Saturday ${saturday}, and weigh by their days in the month.`,
        ],
        warnings: named ? [] : [`${source} holds no date, and is taken for ${month}. If that is wrong, ${NAMING}.`],
      });
    },
  };
}

function daysOf({ name, bytes }: NamedBytes, saturday: string): DailyFigure[] {
  const days = Array.from({ length: 7 * WEEKS }, (_, offset) => dayAfter(saturday, offset));
  const seen = new Set<number>();
  return new DeckFile(name, bytes).rest().flatMap((line) => {
    const [, postWord, ...words] = line.text(0).split(/\s+/);
    if (words.length !== WEEKS) throw line.error("must hold a row's number, a post and six weeks' flows");
    if (!/^\d{1,3}$/.test(postWord)) throw line.error("the post must be a whole number below 1000");
    const post = Number(postWord);
    if (seen.has(post)) throw line.error(`post ${post} is given twice`);
    seen.add(post);
    const weeks = words.map((word, week) => line.parse(word, `the flow of week ${week + 1}`));
    const impossible = weeks.find((flow) => Math.abs(flow) > IMPOSSIBLE_FLOW);
    if (impossible) throw line.error(`${impossible} m³/s is no river's flow`);
    return days.map((day, offset) => ({ id: `post ${post}`, day, value: weeks[Math.floor(offset / 7)] }));
  });
}
