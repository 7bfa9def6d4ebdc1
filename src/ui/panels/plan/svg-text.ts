const PAINT = ["fill", "stroke", "stroke-width", "stroke-dasharray"];
const TYPE = ["fill", "font-family", "font-size", "font-weight", "text-anchor"];
const GEOMETRY = new Set(["d", "x", "y", "width", "height", "rx", "transform", "viewBox"]);

function standAlone(source: Element): Element {
  const copy = document.createElementNS(source.namespaceURI, source.localName);
  for (const { name, value } of source.attributes) if (GEOMETRY.has(name)) copy.setAttribute(name, value);
  if (source.localName === "g" || source.localName === "svg") {
    copy.append(...[...source.children].filter((child) => !child.matches(".plan-node-ring")).map(standAlone));
    return copy;
  }
  const style = getComputedStyle(source);
  const isText = source.localName === "text";
  for (const name of isText ? TYPE : PAINT) copy.setAttribute(name, style.getPropertyValue(name));
  if (isText) copy.textContent = source.textContent;
  return copy;
}

/** The drawing on screen as a document of its own: at full size, with its colours in it and nothing selected. */
export function svgText(drawing: SVGSVGElement): string {
  const { width, height } = drawing.viewBox.baseVal;
  drawing.classList.add("plan-exporting");
  const copy = standAlone(drawing);
  drawing.classList.remove("plan-exporting");
  const ground = document.createElementNS(drawing.namespaceURI, "rect");
  for (const element of [copy, ground]) {
    element.setAttribute("width", String(width));
    element.setAttribute("height", String(height));
  }
  ground.setAttribute("fill", getComputedStyle(drawing).backgroundColor);
  copy.prepend(ground);
  copy.setAttribute("style", "white-space: pre; font-variant-ligatures: none");
  return new XMLSerializer().serializeToString(copy);
}
