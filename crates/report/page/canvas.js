// Canvases that stay sharp and up to date.

import { find, oncePerFrame } from "./dom.js";
import { formatDate, roundStep } from "./format.js";
import { colour } from "./theme.js";

/** @typedef {CanvasRenderingContext2D} Pen */
/** @typedef {{x: number, y: number, width: number, height: number}} Box */

/** A canvas out of sight is painted once the reader has paused for so many milliseconds. */
const PAUSE = 120;

/**
 * Has `paint` called, in CSS pixels, when the size or the theme changes. Returns what asks for more.
 * @param {string} selector
 * @param {(pen: Pen, width: number, height: number) => void} paint
 */
export function painter(selector, paint) {
  const canvas = /** @type {HTMLCanvasElement} */ (find(selector));
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  let timer = 0;
  const paintNow = () => {
    canvas.removeAttribute("aria-busy");
    const { clientWidth: width, clientHeight: height } = canvas;
    if (width < 100) return;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `11px ${getComputedStyle(canvas).fontFamily}`;
    pen.textBaseline = "middle";
    paint(pen, width, height);
  };
  const repaint = oncePerFrame(() => {
    const { top, bottom } = canvas.getBoundingClientRect();
    clearTimeout(timer);
    if (bottom > 0 && top < innerHeight) return paintNow();
    canvas.setAttribute("aria-busy", "true");
    timer = setTimeout(paintNow, PAUSE);
  });
  new ResizeObserver(repaint).observe(canvas);
  addEventListener("themechange", repaint);
  return repaint;
}

/**
 * Stretches an image over a box, with no blur.
 * @param {Pen} pen
 * @param {ImageData} image
 * @param {Box} box
 */
export function stretch(pen, image, box) {
  const source = new OffscreenCanvas(image.width, image.height);
  source.getContext("2d")?.putImageData(image, 0, 0);
  pen.imageSmoothingEnabled = false;
  pen.drawImage(source, box.x, box.y, box.width, box.height);
}

/**
 * Marks round dates along the bottom of a box.
 * @param {Pen} pen
 * @param {Box} box
 * @param {{from: number, to: number}} range
 */
export function paintTimeAxis(pen, box, { from, to }) {
  const step = roundStep(((to - from) * 110) / box.width);
  const bottom = box.y + box.height;
  pen.fillStyle = colour("soft");
  pen.textAlign = "left";
  for (let tick = Math.ceil(from / step); tick * step <= to; tick++) {
    const x = Math.round(box.x + ((tick * step - from) / (to - from)) * box.width);
    const label = formatDate(tick * step, step, to);
    pen.fillRect(x, bottom, 1, 6);
    if (x + 4 + pen.measureText(label).width < box.x + box.width)
      pen.fillText(label, x + 4, bottom + 11);
  }
}
