// How the pointer and the keys zoom and move the timeline.

import { drag, pointerIn } from "./dom.js";
import { clamp } from "./format.js";

/** @import { Box } from "./canvas.js" */
/** @import { Frame } from "./overlays.js" */
/** @import { Slice } from "./slice.js" */

/** In pixels: a shorter drag chooses nothing, and higher rows need no zoom. */
const LEAST_DRAG = 8;
const READABLE_ROW = 16;

/**
 * @param {HTMLElement} canvas
 * @param {Slice} slice
 * @param {() => Frame} frame
 * @param {(box: Box | null) => void} outline Shows what a drag is about to choose.
 */
export function followGestures(canvas, slice, frame, outline) {
  canvas.addEventListener("dblclick", () => slice.reset());
  canvas.addEventListener("pointerdown", (press) => {
    if (press.button !== 0) return;
    if (press.shiftKey) dragView(canvas, press, slice, frame());
    else dragBox(canvas, press, slice, frame(), outline);
  });

  /** @param {WheelEvent} event */
  const turn = (event) => {
    const scale = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    if (event.ctrlKey || event.metaKey) {
      const factor = Math.exp(clamp(event.deltaY * scale, -50, 50) / 125);
      const { box } = frame();
      slice.zoom(
        factor,
        slice.from + ((pointerIn(event, canvas).x - box.x) / box.width) * slice.seconds,
      );
    } else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      slice.move((event.deltaX * scale) / canvas.clientWidth);
    } else {
      return;
    }
    event.preventDefault();
  };
  canvas.addEventListener("wheel", turn, { passive: false });

  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    ArrowLeft: () => slice.move(-0.2),
    ArrowRight: () => slice.move(0.2),
    ArrowUp: () => slice.move(0, -0.2),
    ArrowDown: () => slice.move(0, 0.2),
    "+": () => slice.zoom(0.5),
    "-": () => slice.zoom(2),
    Escape: () => slice.reset(),
  };
  canvas.addEventListener("keydown", (event) => {
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
    action?.();
    if (action) event.preventDefault();
  });
}

/**
 * @param {HTMLElement} canvas
 * @param {PointerEvent} press
 * @param {Slice} slice
 * @param {Frame} frame
 */
function dragView(canvas, press, slice, frame) {
  const { from, to, first, past } = slice;
  drag(canvas, press, (event) => {
    const seconds = (press.clientX - event.clientX) * frame.pixel;
    const ranks = (press.clientY - event.clientY) / frame.rowHeight;
    slice.set(from + seconds, to + seconds, first + ranks, past + ranks);
  });
}

/**
 * @param {HTMLElement} canvas
 * @param {PointerEvent} press
 * @param {Slice} slice
 * @param {Frame} frame
 * @param {(box: Box | null) => void} outline
 */
function dragBox(canvas, press, slice, frame, outline) {
  const all = frame.box;
  /** @param {PointerEvent} event */
  const within = (event) => {
    const { x, y } = pointerIn(event, canvas);
    return [clamp(x, all.x, all.x + all.width), clamp(y, all.y, all.y + all.height)];
  };
  const [left, top] = within(press);
  let box = all;
  /** @param {PointerEvent} event */
  const moved = (event) => {
    const [x, y] = within(event);
    const [width, height] = [Math.abs(x - left), Math.abs(y - top)];
    const picksRanks = height >= LEAST_DRAG && frame.rowHeight < READABLE_ROW;
    box = {
      ...all,
      ...(width >= LEAST_DRAG && { x: Math.min(x, left), width }),
      ...(picksRanks && { y: Math.min(y, top), height }),
    };
    outline(width >= LEAST_DRAG || picksRanks ? box : null);
  };
  drag(canvas, press, moved, () => {
    const [first, past] = [frame.rankAt(box.y), frame.rankAt(box.y + box.height)];
    outline(null);
    slice.set(frame.dateAt(box.x), frame.dateAt(box.x + box.width), first, past);
  });
}
