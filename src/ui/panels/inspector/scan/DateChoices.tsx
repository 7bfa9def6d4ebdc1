import type { ReactElement } from "react";
import { type ColumnChoice, USUAL_LATEST_YEAR, REGIONS } from "../../../../formats/csv/options";
import { EPOCH_NAMES, EPOCHS } from "../../../../table/epochs";
import { Select } from "../../../controls/Select";

type DateChoice = Pick<ColumnChoice, "timeZone" | "latestYear" | "epoch">;

interface DateChoicesProps {
  name: string;
  hasTime: boolean;
  choice: DateChoice | undefined;
  onChange: (change: DateChoice) => void;
}

const THIS_YEAR = new Date().getFullYear();

export const AUTOMATIC_DATES: DateChoice = { timeZone: undefined, latestYear: undefined, epoch: undefined };

/** The rarer choices for a column of dates, in one list. A zone and a century can both be set. */
export function DateChoices({ name, hasTime, choice = {}, onChange }: DateChoicesProps): ReactElement {
  const years = new Set([choice.latestYear ?? USUAL_LATEST_YEAR, THIS_YEAR, USUAL_LATEST_YEAR, 2099]);
  const zones: [string, DateChoice][] = [
    ["Keep the clock time as written", { timeZone: "clock" }],
    ["Convert to UTC", { timeZone: "utc" }],
    ...REGIONS.map((timeZone): [string, DateChoice] => [`Convert to UTC, with the zones of ${timeZone}`, { timeZone }]),
  ];
  const changes = new Map<string, DateChoice>([
    ["Automatic", AUTOMATIC_DATES],
    ...EPOCH_NAMES.map((epoch): [string, DateChoice] => [`Numbers are ${EPOCHS[epoch].title}`, { epoch }]),
    ...[...years].map((latestYear): [string, DateChoice] => [`Two-digit years end at ${latestYear}`, { latestYear }]),
    ...(hasTime ? zones : []),
  ]);
  const isChosen = ({ timeZone, latestYear, epoch }: DateChoice): boolean =>
    (timeZone ?? latestYear ?? epoch) === (choice.epoch ?? choice.timeZone ?? choice.latestYear);
  return (
    <Select
      label={`Cleaning of ${name}`}
      value={[...changes].find(([, change]) => isChosen(change))?.[0]}
      choices={[...changes.keys()].map((label) => ({ value: label, label }))}
      onChange={(label) => onChange({ epoch: undefined, ...changes.get(label ?? "") })}
    />
  );
}
