// Spells numbers and builds elements. Strings become text nodes and never markup.
"use strict";

// element("p.note", ...) makes a <p class="note">. Children that are not
// strings or nodes, such as false, are left out.
function element(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  for (const child of children.flat()) {
    if (typeof child === "string") node.append(printable(child));
    else if (child instanceof Node) node.append(child);
  }
  return node;
}

function button(label, onclick) {
  return Object.assign(element("button", label), { onclick });
}

// scrolling lets the keyboard reach a box that may scroll.
function scrolling(node) {
  return Object.assign(node, { tabIndex: 0 });
}

// printable escapes what could hide or reorder text, as the commands do.
function printable(text) {
  return text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (c) => `\\u{${c.codePointAt(0).toString(16)}}`);
}

function counted(n, noun) {
  return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}

function sizeOf(bytes) {
  if (bytes < 1e4) return counted(bytes, "byte");
  return bytes < 1e6 ? `${Math.round(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

// magnitude returns the sign and the decimal logarithm of "N" or "A/B", which
// may have far more digits than a Number holds.
function magnitude(exact) {
  const log10 = (digits) => Math.log10(Number(digits.slice(0, 17))) + Math.max(0, digits.length - 17);
  const [above, below = "1"] = exact.replace("-", "").split("/");
  return { sign: exact.startsWith("-") ? -1 : 1, log: log10(above) - log10(below) };
}

// approximately returns nodes for a value to four digits, or null for a short integer.
function approximately(exact) {
  if (/^-?\d{1,9}$/.test(exact)) return null;
  const { sign, log } = magnitude(exact);
  if (log > -4 && log < 4) return [`≈ ${Number((sign * 10 ** log).toPrecision(4))}`];
  const [mantissa, carry] = (sign * 10 ** (log - Math.floor(log))).toExponential(3).split("e");
  return [`≈\u00a0${mantissa}\u00a0×\u00a010`, element("sup", String(Math.floor(log) + Number(carry)))];
}

// shareOf returns part/whole as a Number and in words. Only an exact 0 or 1 is
// spelt "0%" or "100%".
function shareOf(part, whole) {
  if (whole === "0") return { value: NaN, text: "–" };
  if (part === "0") return { value: 0, text: "0%" };
  if (part === whole) return { value: 1, text: "100%" };
  const a = magnitude(part), b = magnitude(whole);
  const value = a.sign * b.sign * 10 ** (a.log - b.log);
  const percent = (100 * value).toFixed(2);
  return { value, text: [0, 100].includes(Math.abs(percent)) ? `≈ ${Math.abs(percent)}%` : `${percent}%` };
}
