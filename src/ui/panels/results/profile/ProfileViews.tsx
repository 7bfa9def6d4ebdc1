import type { ReactElement } from "react";
import { splitDatetime } from "../../../../table/calendar";
import { formatDate } from "../../../../table/format";
import { type DataType, type Field, isNumeric, type Value } from "../../../../table/types";
import { formatCompact, formatCount } from "../../../controls/format";
import { typeTitle } from "../../../controls/type-looks";
import { cellText } from "../grid/cell-text";
import type { Profile } from "./profile";
import "./profile.css";

type ProfileOf<Kind> = Extract<Profile, { kind: Kind }>;

const MOST_LABEL_CHARACTERS = 28;
const SHORT_NUMBER = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/** A value as a menu names it. */
export function valueLabel(value: Value, type: DataType): string {
  if (value === "") return "empty text";
  const text = cellText(value, type);
  const short = text.length > MOST_LABEL_CHARACTERS ? `${text.slice(0, MOST_LABEL_CHARACTERS)}…` : text;
  return typeof value === "string" ? `“${short}”` : short;
}

/** One end of a range, in the little room that a header has. */
function endLabel(value: Value, type: DataType, other: Value): string {
  const text = cellText(value, type);
  if (type.kind === "Datetime" && typeof value === "number" && typeof other === "number") {
    const { days } = splitDatetime(value);
    return days === splitDatetime(other).days ? text.slice(11, 19) : formatDate(days);
  }
  if (type.kind === "Time") return text.slice(0, "00:00:00".length);
  if (value === 0 || !isNumeric(type) || Math.max(text.length, cellText(other, type).length) <= 7) return text;
  const size = Math.abs(Number(value));
  return size >= 1e15 || size < 1e-3 ? Number(value).toExponential(1) : SHORT_NUMBER.format(Number(value));
}

function percent(count: number, total: number): string {
  const share = (100 * count) / total;
  if (share > 0 && share < 1) return "<1%";
  return share > 99 && share < 100 ? ">99%" : `${Math.round(share)}%`;
}

/** All bins are one SVG path, since headers are rendered again at every step of a scroll. */
function Histogram({ bins }: ProfileOf<"histogram">): ReactElement {
  const tallest = Math.max(...bins);
  const bars = bins.map((count, index) =>
    count === 0 ? "" : `M${index + 0.08} 20v-${Math.max(1.2, (20 * count) / tallest).toFixed(1)}h0.84V20z`,
  );
  return (
    <svg className="profile-histogram" viewBox={`0 0 ${bins.length} 20`} preserveAspectRatio="none" aria-hidden>
      <path d={bars.join("")} />
    </svg>
  );
}

function ValueBar({ label, share, figure }: { label: string; share: number; figure: string }): ReactElement {
  return (
    <div className="profile-value" style={{ backgroundSize: `${100 * share}% 100%` }}>
      <span className="truncate">{label}</span> <span>{figure}</span>
    </div>
  );
}

/** A column's profile in its header. Screen readers get it from the header's menu, and not with every cell. */
export function HeaderProfile(props: { field: Field; profile: Profile | undefined; rowCount: number }): ReactElement {
  const { field, profile, rowCount } = props;
  const { type } = field;
  return (
    <div className="vstack fill profile" data-profile={profile?.kind} aria-hidden>
      {profile?.kind === "histogram" && (
        <>
          <Histogram {...profile} />
          <div className="profile-range">
            <span className="truncate">{endLabel(profile.min, type, profile.max)}</span>{" "}
            <span className="truncate">{endLabel(profile.max, type, profile.min)}</span>
          </div>
        </>
      )}
      {profile?.kind === "values" && profile.top.length > 0 && (
        <>
          {profile.top[0].count === 1 && profile.distinct > 2 ? (
            <div className="profile-range">all different</div>
          ) : (
            <ValueBar
              label={cellText(profile.top[0].value, type) || '""'}
              share={profile.top[0].count / rowCount}
              figure={percent(profile.top[0].count, rowCount)}
            />
          )}{" "}
          <div className="profile-range">{formatCompact(profile.distinct)} distinct</div>
        </>
      )}
    </div>
  );
}

interface ProfileDetailProps {
  field: Field;
  profile: Profile | undefined;
  rowCount: number;
  nulls: number;
}

/** A column's profile in full, at the top of its menu. */
export function ProfileDetail({ field: { name, type }, profile, rowCount, nulls }: ProfileDetailProps): ReactElement {
  const facts: [string, string][] = [
    ["Nulls", nulls > 0 ? `${formatCount(nulls)} (${percent(nulls, rowCount)})` : "0"],
  ];
  if (profile?.kind === "histogram") {
    const outside = rowCount - nulls - profile.bins.reduce((sum, count) => sum + count);
    if (outside > 0) facts.push(["NaN or infinite", formatCount(outside)]);
    facts.unshift(["Lowest", cellText(profile.min, type)], ["Highest", cellText(profile.max, type)]);
  }
  if (profile?.kind === "values" && type.kind !== "Float64") facts.unshift(["Distinct", formatCount(profile.distinct)]);
  return (
    <div className="vstack profile-detail" role="group" aria-label="Profile">
      <div className="profile-fact">
        <strong className="truncate">{name}</strong> <span className="muted">{typeTitle(type)}</span>
      </div>
      {profile?.kind === "histogram" && <Histogram {...profile} />}
      {profile?.kind === "values" &&
        profile.top.map(({ value, count }, index) => (
          <ValueBar
            key={index}
            label={cellText(value, type) || '""'}
            share={count / rowCount}
            figure={formatCount(count)}
          />
        ))}
      {!profile && <p className="profile-pending muted">Working out the profile…</p>}
      {profile?.kind === "unavailable" && <p className="muted">No profile. {profile.reason}</p>}
      {facts.map(([title, figure]) => (
        <div key={title} className="profile-fact">
          <span className="muted">{title}</span> <span>{figure}</span>
        </div>
      ))}
    </div>
  );
}
