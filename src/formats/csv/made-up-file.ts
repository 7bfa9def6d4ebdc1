/**
 * A table with a column of each common type, nulls and quoted text, for warming up the readers. It has `count` different
 * rows from `first` on, `repeats` times over.
 */
export function madeUpFile(first: number, count: number, repeats: number): Blob {
  const rows = Array.from({ length: count }, (_, at) => {
    const i = first + at;
    const note = i % 9 === 0 ? '"a ""b"",\nc"' : "";
    return `${i},2024-0${1 + (i % 9)}-1${i % 7},${i % 31 ? `é${i % 40}` : ""},K${i * 7},${i % 23 ? (i % 20) - 2 : ""},${i / 4},${i % 3 > 0},${note},$${i % 900}.25\n`;
  }).join("");
  return new Blob(["id,day,group,key,count,amount,flag,note,paid\n", ...Array.from({ length: repeats }, () => rows)]);
}
