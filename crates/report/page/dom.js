// Building the page. Text always goes in as text, never as markup.

/** @typedef {Node | string} Child */

/** @param {string} selector */
export function find(selector) {
  const found = document.querySelector(selector);
  if (!(found instanceof HTMLElement)) throw new Error(`the page has no ${selector}`);
  return found;
}

/**
 * @param {string} name A tag and its classes, as in `td.number`.
 * @param {Child[]} children
 */
export function make(name, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(...children);
  return element;
}

/**
 * A part of a `.stack`.
 * @param {number} share
 * @param {string} colour As in CSS.
 */
export function segment(share, colour) {
  const element = make("i");
  element.style.width = `${100 * share}%`;
  element.style.setProperty("--colour", colour);
  return element;
}

/**
 * Buttons of which one is pressed, at the start the first. Returns what tells which.
 * @param {string} selector
 * @param {string[]} labels
 * @param {() => void} changed
 */
export function choice(selector, labels, changed) {
  let chosen = 0;
  const buttons = labels.map((label) => make("button", label));
  const mark = () => {
    for (const button of buttons)
      button.setAttribute("aria-pressed", `${button === buttons[chosen]}`);
  };
  for (const [index, button] of buttons.entries()) {
    button.addEventListener("click", () => {
      chosen = index;
      mark();
      changed();
    });
  }
  mark();
  find(selector).append(...buttons);
  return () => chosen;
}

/**
 * Makes `work` happen once before the next frame, however often it is asked for.
 * @param {() => void} work
 */
export function oncePerFrame(work) {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      work();
    });
  };
}

/**
 * Where the pointer is within an element.
 * @param {MouseEvent} event
 * @param {Element} element
 */
export function pointerIn(event, element) {
  const box = element.getBoundingClientRect();
  return { x: event.clientX - box.left, y: event.clientY - box.top };
}

/**
 * Follows the pointer from a press until it is let go.
 * @param {HTMLElement} element
 * @param {PointerEvent} press
 * @param {(event: PointerEvent) => void} moved
 * @param {() => void} [released]
 */
export function drag(element, press, moved, released) {
  element.setPointerCapture(press.pointerId);
  element.addEventListener("pointermove", moved);
  const end = () => {
    element.removeEventListener("pointermove", moved);
    released?.();
  };
  element.addEventListener("lostpointercapture", end, { once: true });
}
