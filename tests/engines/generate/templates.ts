import type { Kind } from "./data";

// Expressions as text. `<Int>` is any expression of that kind, `<Int?>` may also be a bare value, `<Int=>` is one,
// and `<Key>` is a column of any exact kind. `<T>` is the kind being made, and `«a¦b»` is a choice.

export const VALUES: Record<Kind, string[]> = {
  Int: ["0", "1", "2", "3", "-1", "-4", "7", "100"],
  Big: ["9007199254740993", "-9007199254740992", "4294967296"],
  Float: ["0.5", "2.0", "-1.25", "0.0", "7.75"],
  Rough: ["0.1", "2.7"],
  Text: ['"a"', '"é"', '"東京"', '""', '"apple"', '"it\'s \\"so\\"\\n"', '"B"'],
  Bool: ["True", "False"],
  Date: ["date(2024, 1, 1)", "date(2020, 12, 28)", "date(1969, 12, 31)"],
  Stamp: ["datetime(2024, 1, 1)", "datetime(2023, 12, 31, 9, 30, 15)", "datetime(1969, 12, 31, 23, 59, 59, 999999)"],
  Span: ["timedelta(days=2)", "timedelta(hours=-30)", "timedelta(minutes=90, microseconds=5)"],
  Time: ["time(9, 30)", "time(0, 0)", "time(23, 59, 59, 999999)"],
  Words: ['["a"]', '["", None, "é"]'],
};

const COMPARE = "«==¦!=¦<¦<=¦>¦>=»";
const CLOSED = '«¦, closed="left"¦, closed="right"¦, closed="none"»';
const PATTERN = '«"a"¦r"\\d+"¦"^[A-Z]"¦"(?i)é"¦r"(\\w)(\\w)"¦"."¦r"\\s"¦"p+|京"¦"e$"»';
const ROLLING = "«2¦3¦4»«¦, min_samples=1¦, min_samples=2»«¦¦, center=True»";
const INTERPOLATION = '«¦, "higher"¦, "lower"¦, interpolation="midpoint"¦, "linear"¦, "equiprobable"»';
const ISO = '«"2024-01-01"¦"2023-12-31"¦"2020-12-28"»';

export const ROW_WISE_OF_ANY = [
  "pl.when(<Bool>).then(<T>)«¦.when(<Bool>).then(<T>)»«¦.otherwise(<T>)¦.otherwise(pl.lit(<T=>))¦.otherwise(None)»",
  "pl.when(<Bool>).then(pl.lit(<T=>)).otherwise(pl.lit(<T=>))",
  "<T>.fill_null(<T?>)",
  "pl.coalesce(<T>, <T>«¦, pl.lit(<T=>)»)",
];

export const ROW_WISE_OF_ORDERED = [...ROW_WISE_OF_ANY, "pl.«min¦max»_horizontal(<T>, <T>«¦, pl.lit(<T=>)»)"];

export const ROW_WISE: Record<Kind, string[]> = {
  Int: [
    "(<Int> «+¦-¦*¦//¦%» <Int?>)",
    "(<Int> «+¦-¦*¦//¦%» <Int?>)",
    "(<Int=> «+¦-¦*¦//¦%» <Int>)",
    "(<Int> «+¦*¦-» <Bool>)",
    "(<Bool> «+¦*» «<Bool>.cast(pl.Int64)¦2»)",
    "(<Int> «&¦|» <Int>)",
    "(«-¦~»<Int>)",
    "(<Int> % 9)«.pow(2)¦.pow(0)¦.pow(3)»",
    "((<Int> % 9) ** «2¦3»)",
    "<Int>.«abs()¦round(1)¦floor()¦ceil()¦not_()»",
    "<Int>.clip(«0, 5¦upper_bound=3¦-2»)",
    "<Int>.replace(«{1: 10, 2: None}¦[0, 3], 9¦None, -1¦2, 3»)",
    "(<Big> % «7¦-1000»)",
    "<Bool>.cast(pl.Int64)",
    "<Float>.cast(pl.Int64, strict=False)",
    "<Text>.cast(pl.Int64, strict=False)",
    "<Int>.cast(pl.String).cast(pl.Int64)",
    "<Date>.cast(pl.Int64)",
    "<Text>.str.len_«chars¦bytes»()",
    "<«Date¦Stamp»>.dt.«year¦quarter¦month¦week¦day¦weekday»()",
    "<«Date¦Stamp»>.dt.«year¦quarter¦month¦week¦day¦weekday»()",
    "<«Stamp¦Time»>.dt.«hour¦minute¦second»()",
    "<Span>.dt.total_days()",
    "pl.sum_horizontal(<Int>, <«Int¦Bool»>«¦, ignore_nulls=False»)",
    "pl.sum_horizontal(<Bool>, <Bool>)",
  ],
  Big: [
    "(<Big> «+¦-¦//¦%» <Int?>)",
    "(<Big> «+¦-¦//¦%» <Big?>)",
    "(<Int> * «4294967297¦1000000000»)",
    "(<Big> * «2¦-3¦1000»)",
    "(-<Big>)",
    "<Big>.abs()",
    "<Big>.cast(pl.String).cast(pl.Int64)",
    "<«Stamp¦Span¦Time»>.cast(pl.Int64)",
    "<Span>.dt.total_seconds()",
  ],
  Float: [
    "(<Float> «+¦-¦*» <«Float¦Int»?>)",
    "(<Int> «+¦-¦*» <Float?>)",
    "(<Float> «//¦%» «2¦-0.5¦4.0¦0»)",
    "(<«Float¦Int»> / «2¦-4¦0»)",
    "(-<Float>)",
    "<Float>.«abs¦floor¦ceil»()",
    '<Float>.round(«¦0, "half_away_from_zero"¦mode="half_to_even"»)',
    "<Float>.clip(«0, 5¦upper_bound=2.5¦-1.5»)",
    "<Float>.fill_nan(«<Float?>¦None¦0»)",
    "<Int>.fill_null(<Float=>)",
    "<Float>.replace(«{0.5: 1.5}¦[2.0, 7.75], None»)",
    "<«Int¦Bool»>.cast(pl.Float64)",
    "<Text>.cast(pl.Float64, strict=False)",
    "<Float>.cast(pl.String).cast(pl.Float64)",
    "pl.sum_horizontal(<Float>, <«Int¦Float»>)",
    "pl.coalesce(<Int>, <Float>)",
    "pl.«min¦max»_horizontal(<Int>, <Float>)",
  ],
  Rough: [
    "(<«Int¦Float¦Big»> / <«Int¦Float»?>)",
    "(<Rough> * <«Int¦Float¦Rough»?>)",
    "<«Int¦Float»>.«sqrt()¦log()¦log(10)¦log(2)»",
    "<Float>.clip(-20, 20).exp()",
    "(<Float> ** «2¦-1¦3.0¦1.5»)",
    "<Int>.pow(«0.5¦2.0»)",
    '<Float>.round(«1¦1, "half_away_from_zero"»)',
    "<Big>.cast(pl.Float64)",
    "<«Stamp¦Time»>.dt.second(fractional=True)",
    "<Span>.dt.total_«days¦seconds»(fractional=True)",
    "(<Span> / <Span?>)",
  ],
  Text: [
    "(<Text> + <Text?>)",
    "<Text>.str.to_«lower¦upper»case()",
    '<Text>.str.strip_chars(«¦"a "¦"東é"»)',
    "<Text>.str.slice(«0¦1¦-2¦-9¦5»«¦, 0¦, 2¦, 30»)",
    `<Text>.str.replace«¦_all»(${PATTERN}, «"_"¦"[\${1}]"¦""¦"$0$0"»)`,
    '<Text>.str.replace«¦_all»(«"."¦"p"¦"東"», «"$1"¦"-"», literal=True)',
    '<Text>.str.replace("p", "P", literal=True, n=«0¦2»)',
    '<Text>.str.extract(«r"(\\d+)"¦r"(\\w)(\\w)?", 2¦"[aeiou]+", group_index=0»)',
    "«<Text>¦<Int>.cast(pl.String)».str.zfill(«0¦4¦7»)",
    '<Text>.replace(«{"a": "A", "é": None}¦["b", "B"], "bee"¦None, "none"»)',
    "<«Int¦Big¦Float¦Bool¦Date¦Stamp¦Time»>.cast(pl.String)",
    '<Time>.dt.strftime(«"%H:%M"¦"%-I %p"¦"%T%.f"¦"iso"»)',
    'pl.concat_str(<Text>, <«Text¦Int¦Float¦Bool¦Date»>«¦, separator="-"»«¦, ignore_nulls=True»)',
    '<Date>.dt.strftime(«"%d %b %Y"¦"%A %-d %B %y"¦"%G-W%V-%u %j"¦"%U %W %e 100%%"¦"%D %F"»)',
    '<Stamp>.dt.strftime(«"%Y-%m-%d %H:%M"¦"%I:%M:%S %p"¦"%T%.f"¦"%a %R %.3f"¦"%s"»)',
  ],
  Bool: [
    `(<Int> ${COMPARE} <«Int¦Float»?>)`,
    `(<Float> ${COMPARE} <«Int¦Float»?>)`,
    `(<Int=> ${COMPARE} <Int>)`,
    `(<Big> ${COMPARE} <Big?>)`,
    `(<Text> ${COMPARE} <Text?>)`,
    `(<Bool> ${COMPARE} <Bool?>)`,
    `(<«Date¦Stamp»> ${COMPARE} «<Date?>¦<Stamp?>¦${ISO}»)`,
    `(<Span> ${COMPARE} <Span?>)`,
    `(<Time> ${COMPARE} <Time?>)`,
    "(<Words> «==¦!=» <Words?>)",
    "(<Bool> «&¦|» <Bool>)",
    "(<Bool> «&¦|» <Bool?>)",
    "«(~<Bool>)¦<Bool>.not_()»",
    "<«Int¦Float¦Rough¦Text¦Bool¦Date¦Span»>.is_«¦not_»null()",
    "<Float>.is_nan()",
    "<Int>.is_in([«¦1, 2, 3¦0, None¦-4, 7, 12»]«¦, nulls_equal=True»)",
    '<Text>.is_in([«"a", "東京"¦"", None¦"é"»]«¦, nulls_equal=True»)',
    '«<Float>.is_in([0.0, float("nan"), 2.5])¦<Big>.is_in([<Big=>, 5])»',
    `<Date>.is_in([«<Date=>¦${ISO}»])`,
    `<«Int¦Float»>.is_between(«0¦-2.5¦<Int>», «5¦<Float>»${CLOSED})`,
    `<Date>.is_between(«<Date=>¦pl.lit(${ISO})», date(2024, 2, 29)${CLOSED})`,
    `<Text>.is_between(pl.lit("a"), pl.lit("é")${CLOSED})`,
    `<Text>.str.contains(${PATTERN}«¦, literal=True¦, strict=False»)`,
    "<Text>.str.«starts¦ends»_with(<Text?>)",
    "<«Int¦Float»>.cast(pl.Boolean)",
  ],
  Date: [
    "<Stamp>.«dt.date()¦cast(pl.Date)»",
    '<Date>.dt.truncate("«1d¦3d¦1w¦2w¦1mo¦5mo¦1q¦1y»")',
    "(<Date> «+¦-» timedelta(days=«1¦45¦-400»))",
    "pl.date(«2024¦<Date>.dt.year()», <Int> % 12 + 1, «1¦28»)",
    '<Date>.dt.strftime("%d/%m/%Y").str.to_date("%d/%m/%Y"«¦, cache=False»)',
    "<Date>.cast(pl.String).«str.to_date()¦cast(pl.Date)»",
    '<Text>.«str.to_date("%Y-%m-%d", ¦cast(pl.Date, »strict=False)',
    '("on " + <Date>.cast(pl.String)).str.to_date("%Y-%m-%d", exact=False)',
    "(<Int> % 1000).cast(pl.Date)",
  ],
  Stamp: [
    "<Date>.cast(pl.Datetime)",
    '<Stamp>.dt.truncate("«1s¦15m¦6h¦1h30m¦1d¦1w¦1mo¦1y»")',
    "(<Stamp> «+¦-» <Span?>)",
    '<Stamp>.dt.strftime("%d.%m.%Y %H:%M").str.to_datetime("%d.%m.%Y %H:%M"«¦, time_unit="us"¦, cache=False»)',
    '(<Stamp>.dt.strftime("%FT%T") + "+02:00").str.to_datetime("%Y-%m-%dT%H:%M:%S%:z")',
    '("at " + <Stamp>.dt.strftime("%F %R")).str.to_datetime("%Y-%m-%d %H:%M", exact=False)',
    "<Stamp>.cast(pl.String).str.to_datetime()",
    '<Stamp>.dt.strftime(«"%FT%T"¦"%FT%T%.f"»).cast(pl.Datetime)',
    '<Text>.str.to_datetime("%Y-%m-%d", strict=False)',
    "pl.coalesce(<Date>, <Stamp>)",
  ],
  Span: [
    "(<Date> - <Date?>)",
    "(<Stamp> - <«Stamp¦Date»?>)",
    "(<Span> «+¦-» <Span?>)",
    "(<Span> «* 2¦* -3¦/ 2¦* 0.5»)",
    "«(-<Span>)¦<Span>.abs()»",
    "«(<Time> - <Time?>)¦<Time>.cast(pl.Duration)»",
  ],
  Time: [
    "<Stamp>.«dt.time()¦cast(pl.Time)»",
    "pl.time(<Int> % 24«¦, 30¦, <Int> % 60, 5, 250¦, second=59»)",
    "(<Int> * 4000000000123).cast(pl.Time, strict=False)",
    '<Stamp>.dt.strftime("%T%.f").str.to_time(«¦cache=False»)',
    '«<Text>¦<Time>.dt.strftime("%I.%M %p")».str.to_time("%I.%M %p", strict=False)',
    "<Time>.clip(time(1), time(12, 30))",
  ],
  Words: [
    '<Text>.str.split(«" "¦"p"¦""¦"."¦"東"¦<Text>»«¦¦, inclusive=True»)',
    '<Text>.str.split(«" "¦"p"¦""¦"."¦"東"¦<Text>»«¦¦, inclusive=True»)',
    '<Date>.cast(pl.String).str.split(«"-"¦"-"¦"-"¦"[-2]", literal=False, strict=False»)',
  ],
};

export const WINDOWS_OF_ANY = [
  "<T>.shift(«¦2¦-1¦0¦50»)",
  "<T>.shift(«1¦-2», fill_value=<T=>)",
  '<T>.fill_null(strategy="«forward¦backward»"«¦, limit=1»)',
];

const RUNNING = "cum_«min¦max»(«¦reverse=True»)";
const FILLED = 'fill_null(strategy="«min¦max¦mean¦zero¦one»")';

export const WINDOWS: Record<Kind, string[]> = {
  Int: [
    "<«Int¦Bool»>.cum_sum(«¦reverse=True»)",
    `<Int>.${RUNNING}`,
    `<Int>.${FILLED}`,
    "<Int>.diff(«¦2¦-1»)",
    '<«Int¦Float¦Text¦Date¦Big¦Bool»>.rank("«min¦max¦dense¦ordinal»"«¦, descending=True»)',
    `<Int>.rolling_sum(${ROLLING})`,
  ],
  Big: ["<Big>.«cum_sum¦diff»()", `<Big>.${RUNNING}`],
  Float: [
    "<Float>.«cum_sum¦diff»()",
    `<Float>.${RUNNING}`,
    '<Float>.fill_null(strategy="«min¦max¦zero¦one»")',
    "<«Int¦Float¦Text¦Stamp»>.rank(«¦descending=True»)",
    `<Float>.rolling_sum(${ROLLING})`,
  ],
  Rough: [
    `<«Int¦Float»>.rolling_mean(${ROLLING})`,
    "<Float>.fill_null(1).rolling_«sum¦mean»(3, weights=[0.5, 1.0, 2.0])",
    '<Float>.fill_null(strategy="mean")',
  ],
  Text: ['<Text>.fill_null(strategy="«min¦max»")'],
  Bool: [`<Bool>.${RUNNING}`],
  Date: [`<Date>.${RUNNING}`],
  Stamp: [`<Stamp>.${RUNNING}`],
  Span: ["<«Date¦Stamp¦Span¦Time»>.diff()"],
  Time: [`<Time>.${RUNNING}`, '<Time>.fill_null(strategy="«min¦max¦zero¦one»")'],
  Words: WINDOWS_OF_ANY,
};

/** `<Int*>` is what an aggregate reads: an expression that may end in a filter, which can leave a group empty. */
export const AGGREGATES_OF_ANY = ["<T*>.«min¦max»()", "<T*>.«first¦last»(«¦ignore_nulls=True»)"];

export const AGGREGATES: Record<Kind, string[]> = {
  Int: [
    "pl.len()",
    "<«Int¦Float¦Text¦Bool¦Date¦Big»*>.«len¦count¦null_count¦n_unique»()",
    "<«Int¦Float¦Text¦Bool¦Date¦Big¦Time¦Words»*>.«len¦count¦null_count¦n_unique»()",
    "<«Int¦Bool»*>.sum()",
    "(<Text*>.count() - pl.len())",
    "(<Int*>.max() «-¦*¦//» <Int*>.min())",
  ],
  Big: ["<Big*>.sum()"],
  Float: [
    "<Float*>.sum()",
    "<«Int¦Float»*>.median()",
    '<«Int¦Float»*>.quantile(«0¦0.25¦0.5¦0.9¦1»«¦, "higher"¦, "lower"»)',
  ],
  Rough: [
    "<«Int¦Float¦Bool¦Big»*>.mean()",
    "<«Int¦Float»*>.«std¦var»(«¦0¦ddof=2»)",
    `<«Int¦Float¦Bool»*>.quantile(«0.1¦0.5¦0.75»${INTERPOLATION})`,
    "(<Float*>.sum() / pl.len())",
  ],
  Text: ['<«Text¦Int»*>.str.join(«¦", "¦"|", ignore_nulls=False»)'],
  Bool: ["<Bool*>.«any¦all»(«¦ignore_nulls=False»)", "(<Int*>.sum() > <Int=>)"],
  Date: [],
  Stamp: ["<Date*>.median()"],
  Span: ["<Span*>.sum()", "(<Date*>.max() - <Date*>.min())"],
  Time: ["<Time*>.median()"],
  Words: ["<Words*>.«first¦last»()"],
};

/** For a kind that the frame has no column of: a way to it from one that it has. */
export const FALLBACKS: Record<Kind, string> = {
  Int: "<Any>.is_null().cast(pl.Int64)",
  Big: "(<Int> + 9007199254740993)",
  Float: "(<Int> * 0.25)",
  Rough: "(<Int> / 3)",
  Text: "<Int>.cast(pl.String)",
  Bool: "«<Any>.is_not_null()¦(<Int> > 1)»",
  Date: "pl.date(2024, <Int> % 12 + 1, 15)",
  Stamp: "<Date>.cast(pl.Datetime)",
  Span: "(<«Date¦Stamp»> - date(2022, 6, 1))",
  Time: "<Stamp>.dt.time()",
  Words: '<Text>.str.split(«" "¦"p"»)',
};
