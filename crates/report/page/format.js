// Numbers as text.

const TIME_UNITS = /** @type {const} */ ([
  [1, "s"],
  [1e-3, "ms"],
  [1e-6, "µs"],
  [1e-9, "ns"],
]);

/** @param {number} value */
function threeDigits(value) {
  return value >= 1000 ? formatCount(value) : String(Number(value.toPrecision(3)));
}

/** @param {number} seconds */
function timeUnit(seconds) {
  return TIME_UNITS.find(([size]) => seconds >= size * 0.9995) ?? TIME_UNITS[3];
}

/** @param {number} seconds */
export function formatTime(seconds) {
  const [size, unit] = timeUnit(seconds);
  return seconds < 1e-12 ? "0 s" : `${threeDigits(seconds / size)} ${unit}`;
}

/**
 * A date in the unit that suits `latest`, with the digits that tell apart dates `precision` apart.
 * @param {number} date
 * @param {number} precision
 */
export function formatDate(date, precision, latest = date) {
  const [size, unit] = timeUnit(latest);
  const decimals = Math.ceil(-Math.log10(precision / size) - 1e-9);
  return date === 0 ? "0" : `${(date / size).toFixed(clamp(decimals, 0, 12))} ${unit}`;
}

/** @param {number} count */
export function formatCount(count) {
  return Math.round(count).toLocaleString("en-US");
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function formatPlural(count, noun) {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} bytes */
export function formatBytes(bytes) {
  const power = clamp(Math.floor(Math.log2(bytes) / 10), 0, 5);
  return `${threeDigits(bytes / 1024 ** power)} ${["B", "KiB", "MiB", "GiB", "TiB", "PiB"][power]}`;
}

/**
 * With a decimal prefix.
 * @param {number} value
 * @param {string} unit
 */
export function formatQuantity(value, unit) {
  const power = clamp(Math.floor(Math.log10(value) / 3), value > 0 ? -2 : 0, 5);
  const prefix = ["µ", "m", "", "k", "M", "G", "T", "P"][power + 2];
  return `${threeDigits(value / 1000 ** power)} ${prefix}${unit}`;
}

/** @param {number} share */
export function formatShare(share) {
  if (!(share > 1e-9)) return "0%";
  return share < 0.0005 ? "<0.1%" : `${Number((100 * share).toFixed(1))}%`;
}

/**
 * @param {number} first
 * @param {number} past
 */
export function formatRanks(first, past) {
  return past - first > 1 ? `ranks ${first} to ${past - 1}` : `rank ${first}`;
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

/**
 * The least of 1, 2, 5, 10, 20… or their tenths that is at least `least`.
 * @param {number} least
 */
export function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
}
