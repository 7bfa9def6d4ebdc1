import { formatCount } from "../../../../controls/format";
import type { Size } from "../../../../controls/use-client-size";
import type { ChartData, Panel } from "../chart-data";
import { draw } from "./plot";
import { fitted, FONT_FAMILY, textWidth } from "./text";

// A chart as a document of its own, always on white, since that is what it gets pasted onto.

const SVG = "http://www.w3.org/2000/svg";
const INK = { strong: "#181b21", muted: "#4f5766" };
const MARGIN = 24;
const LINE = 18;
const WHOLE: Size = { width: 960, height: 440 };
const SMALL: Size = { width: 304, height: 180 };
const SMALL_ACROSS = 3;
const MOST_PANELS = 60;
const LONGEST_LEGEND_LABEL = 280;
/** XML cannot hold these at all. */
const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

function element(name: string, attributes: Record<string, string | number>, text?: string): Element {
  const made = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  if (text !== undefined) made.textContent = text;
  return made;
}

/** Lays parts out from the top down. */
class Page {
  readonly parts: Element[] = [];
  y = MARGIN;

  text(text: string, x: number, y: number, space: number, size = 12, isStrong = false): void {
    const look = { "font-size": size, "font-weight": isStrong ? 600 : 400, fill: isStrong ? INK.strong : INK.muted };
    this.parts.push(element("text", { x, y: y + size, ...look }, fitted(text, isStrong ? space * 0.94 : space, size)));
  }

  paragraph(text: string): void {
    const lines = [""];
    for (const word of text.split(" ")) {
      if (textWidth(`${lines.at(-1)} ${word}`, 12) > WHOLE.width) lines.push(word);
      else lines.push(`${lines.pop()} ${word}`.trim());
    }
    for (const line of lines) {
      this.text(line, MARGIN, this.y, WHOLE.width);
      this.y += LINE;
    }
  }

  legend({ series }: ChartData): void {
    if (series.length === 0) return;
    let x = MARGIN;
    for (const { label, color } of series) {
      const width = Math.min(textWidth(label, 12), LONGEST_LEGEND_LABEL) + 15;
      if (x + width > MARGIN + WHOLE.width) [x, this.y] = [MARGIN, this.y + LINE];
      this.parts.push(element("rect", { x, y: this.y + 3, width: 10, height: 10, rx: 2, fill: color }));
      this.text(label, x + 15, this.y, LONGEST_LEGEND_LABEL);
      x += width + 16;
    }
    this.y += LINE + 8;
  }

  /** Returns the height used. */
  plot(data: ChartData, { marks }: Panel, x: number, y: number, space: Size): number {
    const { svg, height } = draw(data, marks, space);
    svg.querySelector("style")?.remove();
    const group = element("g", { transform: `translate(${x} ${y})`, color: INK.muted });
    group.append(svg);
    this.parts.push(group);
    return height;
  }

  smallPlots(data: ChartData, panels: Panel[]): void {
    for (let first = 0; first < panels.length; first += SMALL_ACROSS) {
      const heights = panels.slice(first, first + SMALL_ACROSS).map((panel, column) => {
        const x = MARGIN + column * (SMALL.width + MARGIN);
        this.text(panel.name, x, this.y, SMALL.width, 12, true);
        if (panel.problem === null) return this.plot(data, panel, x, this.y + LINE, SMALL);
        this.text(panel.problem, x, this.y + LINE, SMALL.width);
        return LINE;
      });
      this.y += Math.max(...heights) + 2 * LINE;
    }
  }
}

/** The chart with its title, legend and notes. Per file, it has the first of `panels`. */
export function pictureOf(data: ChartData, panels: Panel[]): Size & { svgText: string } {
  const page = new Page();
  page.text(data.title, MARGIN, page.y, WHOLE.width, 16, true);
  page.y += 30;
  page.legend(data);
  if (data.isPerFile) page.smallPlots(data, panels.slice(0, MOST_PANELS));
  else page.y += page.plot(data, panels[0], MARGIN, page.y, WHOLE) + 12;
  const drawn = Math.min(panels.length, MOST_PANELS);
  const some = drawn < data.panels.length ? [`Shows ${drawn} of ${formatCount(data.panels.length)} files.`] : [];
  for (const note of [...data.notes, ...some]) page.paragraph(note);

  const [width, height] = [WHOLE.width + 2 * MARGIN, Math.ceil(page.y + MARGIN / 2)];
  const root = element("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT_FAMILY });
  root.append(element("title", {}, data.title), element("rect", { width, height, fill: "#ffffff" }), ...page.parts);
  return { svgText: new XMLSerializer().serializeToString(root).replace(NOT_XML, "\uFFFD"), width, height };
}
