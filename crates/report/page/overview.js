// The strip of the whole run, on which the reader drags the slice.

import { painter, paintTimeAxis, stretch } from "./canvas.js";
import { drag, find, pointerIn } from "./dom.js";
import { clamp, formatDate, formatTime } from "./format.js";
import { palette, rankShares, stackShares } from "./shares.js";
import { colour } from "./theme.js";

/** @import { Run } from "./data.js" */
/** @import { Slice } from "./slice.js" */

/**
 * @param {Run} run
 * @param {Slice} slice
 */
export function showOverview(run, slice) {
  const [strip, brush] = [find("#overview"), find("#brush")];
  const whole = { from: 0, to: run.duration };
  let known = { look: "", image: new ImageData(1, 1) };

  const repaint = painter("#overview canvas", (pen, width) => {
    const box = { x: 0, y: 0, width, height: brush.offsetHeight };
    const look = `${width} ${colour("idle")}`;
    if (known.look !== look) {
      known = { look, image: new ImageData(width, box.height) };
      stackShares(known.image.data, rankShares(run, whole, 0, slice.ranks, width), palette());
    }
    stretch(pen, known.image, box);
    pen.fillStyle = `${colour("card")}a8`;
    pen.fillRect(0, 0, (slice.from / run.duration) * width, box.height);
    pen.fillRect((slice.to / run.duration) * width, 0, width, box.height);
    paintTimeAxis(pen, box, whole);
  });

  const update = () => {
    const [from, to] = [slice.from, slice.to].map((date) =>
      formatDate(date, slice.seconds / 100, slice.to),
    );
    const isPartial = slice.seconds < run.duration;
    brush.style.left = `${(100 * slice.from) / run.duration}%`;
    brush.style.width = `${(100 * slice.seconds) / run.duration}%`;
    brush.classList.toggle("partial", isPartial);
    find("#slice-range").textContent = isPartial
      ? `${from} to ${to} (${formatTime(slice.seconds)})`
      : "the whole run";
    repaint();
  };
  slice.watch(update);
  update();

  strip.addEventListener("pointerdown", (press) => dragSlice(strip, press, slice));
  strip.addEventListener("dblclick", () => slice.reset());
  find("#zoom-in").addEventListener("click", () => slice.zoom(0.5));
  find("#zoom-out").addEventListener("click", () => slice.zoom(2));
  find("#zoom-reset").addEventListener("click", () => slice.reset());
}

/**
 * A grip moves one end, the inside moves both, and anywhere else starts a new slice.
 * @param {HTMLElement} strip
 * @param {PointerEvent} press
 * @param {Slice} slice
 */
function dragSlice(strip, press, slice) {
  const pixel = slice.duration / strip.clientWidth;
  const dateOf = (/** @type {PointerEvent} */ event) => pointerIn(event, strip).x * pixel;
  const { from, to } = slice;
  const target = /** @type {HTMLElement} */ (press.target);
  const [pressed, grip] = [dateOf(press), target.dataset.grip];
  const isMoving = target.classList.contains("partial");
  const [fixed, held] =
    grip === "from" ? [to, from] : grip === "to" ? [from, to] : [pressed, pressed];
  drag(strip, press, (event) => {
    const shift = dateOf(event) - pressed;
    const date = clamp(held + shift, 0, slice.duration);
    if (isMoving) slice.set(from + shift, to + shift);
    else if (Math.abs(date - fixed) >= pixel)
      slice.set(Math.min(fixed, date), Math.max(fixed, date));
  });
}
