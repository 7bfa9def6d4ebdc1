import { download } from "./save";
import { toast } from "./toasts";

const PIXEL_RATIO = 2;
/** Past these, a browser gives a blank canvas. */
const MAX_SIDE = 16_384;
const MAX_PIXELS = 2 ** 26;

const svgBlob = (svgText: string): Blob => new Blob([svgText], { type: "image/svg+xml" });

const withExtension = (name: string, extension: string): string => (name.endsWith(extension) ? name : name + extension);

/** `svgText` is a whole SVG document. It cannot reach the page's styles or fonts, so it must carry its own colours. */
export function saveSvg(svgText: string, name: string): void {
  download(withExtension(name, ".svg"), svgBlob(svgText));
}

async function rasterize(svgText: string, width: number, height: number): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svgBlob(svgText));
  try {
    await image.decode();
    const scale = Math.min(PIXEL_RATIO, MAX_SIDE / Math.max(width, height), Math.sqrt(MAX_PIXELS / (width * height)));
    const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob({ type: "image/png" });
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** Draws the SVG, whose size is given in CSS pixels, at twice that size. A failure is told to the user, not thrown. */
export async function savePng(svgText: string, width: number, height: number, name: string): Promise<void> {
  try {
    download(withExtension(name, ".png"), await rasterize(svgText, width, height));
  } catch {
    toast("The browser could not draw this picture. Save it as SVG instead.", { tone: "error" });
  }
}
