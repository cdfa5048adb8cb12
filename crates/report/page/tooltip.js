// Details under the pointer.

import { ACTIVITIES } from "./data.js";
import { find, make, pointerIn } from "./dom.js";

/** @import { Child } from "./dom.js" */

/**
 * @param {HTMLElement} element
 * @param {(x: number, y: number) => Child[] | undefined} describe The lines for a place in it.
 */
export function explain(element, describe) {
  const GAP = 14;
  const tooltip = find("#tooltip");
  element.addEventListener("pointermove", (event) => {
    const { x, y } = pointerIn(event, element);
    const lines = event.buttons ? undefined : describe(x, y);
    tooltip.hidden = !lines;
    if (!lines) return;
    tooltip.replaceChildren(...lines.map((line) => make("div", line)));
    tooltip.style.left = "0";
    const left = Math.min(event.clientX + GAP, innerWidth - tooltip.offsetWidth - 2 * GAP);
    const fitsBelow = event.clientY + GAP + tooltip.offsetHeight < innerHeight;
    tooltip.style.left = `${Math.max(0, left)}px`;
    tooltip.style.top = `${event.clientY + (fitsBelow ? GAP : -GAP - tooltip.offsetHeight)}px`;
  });
  element.addEventListener("pointerleave", () => {
    tooltip.hidden = true;
  });
}

/**
 * An activity with its colour.
 * @param {number} activity
 * @param {Child[]} rest
 */
export function activityLabel(activity, ...rest) {
  const { key, label } = ACTIVITIES[activity];
  return make("span", make(`i.swatch.${key}`), label, ...rest);
}

/**
 * A line for each activity that has a part.
 * @param {Iterable<number>} parts
 * @param {(part: number) => string} format
 */
export function activityLines(parts, format) {
  return [...parts].flatMap((part, at) =>
    part > 0 ? [activityLabel(at, ` ${format(part)}`)] : [],
  );
}
