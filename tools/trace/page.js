// @ts-check
"use strict";

/** @typedef {{label: string, origin: string, instances: string, literals: string[], lines: number[][]}} Nogood */
/** @typedef {{literal?: string, level: number, nogood: ?number, keep?: number}} Event */
/** @typedef {{level: number, backjump: number, violated: number, learned: ?number, pivots: number[], uips: number[], picture: string}} Conflict */
/** A trail is its last entry. @typedef {{event: Event, position: number, before: ?Trail}} Trail */
/**
 * `conflict` is the one that the step leads up to. `resolved` counts its pivots, once it has happened.
 * @typedef {{trail: ?Trail, conflict: number, nogood: ?number, nogoodCount: number, sentence: () => string,
 *            current?: number, resolved?: number}} Step
 */

/** @type {(id: string) => HTMLElement} */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {{result: string, hasInputs: boolean, nogoods: Nogood[], events: Event[], conflicts: Conflict[], solution: ?string,
 *          files: {id: number, name: string, lines: string[]}[]}} */
const data = JSON.parse(element("data").textContent ?? "");

/** Longer lists show only their end. */
const MAX_ITEMS = 400;

/** @type {(literals: string[]) => string} */
const braces = (literals) => `{${literals.join(", ")}}`;

/** @type {(literal: string) => string} */
const opposite = (literal) => (literal[0] === "T" ? "F" : "T") + literal.slice(1);

/** @type {(trail: ?Trail) => Event[]} */
function entries(trail) {
  const events = [];
  for (; trail; trail = trail.before) events.push(trail.event);
  return events.reverse();
}

/** The positions of the nogood after some resolution steps. @type {(step: Step) => number[]} */
function resolvent(step) {
  const trail = entries(step.trail);
  const conflict = data.conflicts[step.conflict];
  const literals = new Set(data.nogoods[conflict.violated].literals);
  for (const pivot of conflict.pivots.slice(0, step.resolved)) {
    const { literal = "", nogood } = trail[pivot];
    data.nogoods[nogood ?? 0].literals.forEach((other) => literals.add(other));
    literals.delete(literal);
    literals.delete(opposite(literal));
  }
  return trail.flatMap(({ literal = "" }, position) => (literals.has(literal) ? [position] : []));
}

/** @type {(step: Step, positions: number[]) => string[]} */
function literalsAt(step, positions) {
  const trail = entries(step.trail);
  return positions.map((position) => trail[position].literal ?? "");
}

/** @type {(event: Event) => string} */
function assignmentSentence({ literal = "", level, nogood }) {
  if (nogood === null) return level === 0 ? `The input has ${literal}.` : `Nothing more follows, so level ${level} starts with the decision ${literal}.`;
  const { label, literals, origin } = data.nogoods[nogood];
  const because = literals.length === 1 ? "forbids its one literal" : "has all its other literals true";
  return `${literal} follows, because ${label} = ${braces(literals)}, ${origin}, ${because}.`;
}

/** @type {(step: Step) => string} */
function conclusionSentence(step) {
  const { learned, level, uips } = data.conflicts[step.conflict];
  const left = braces(literalsAt(step, resolvent(step)));
  if (learned !== null) {
    const [first, ...others] = literalsAt(step, uips);
    const top = literalsAt(step, resolvent(step)).pop();
    if (top !== first) return `Only the decision ${top} is left on level ${level}, so the solver learns ${data.nogoods[learned].label} = ${left}.`;
    const more = others.length ? ` (later UIPs: ${others.join(", ")})` : "";
    return `Only ${first} is left on level ${level}: it is the first UIP${more}, so the solver learns ${data.nogoods[learned].label} = ${left}.`;
  }
  return data.hasInputs ? `Only inputs are left, so ${left} is the reason: no input with these literals has a solution.`
                        : "The empty nogood is left, and every assignment violates it, so there is no solution.";
}

/** @type {() => Step[]} */
function makeSteps() {
  /** @type {Step[]} */
  const steps = [];
  /** @type {?Trail} */
  let trail = null;
  let conflict = 0;
  let nogoodCount = 0;
  /** @type {(nogood: ?number, sentence: (step: Step) => string, more?: Partial<Step>) => void} */
  const add = (nogood, sentence, more = {}) => {
    nogoodCount = Math.max(nogoodCount, (nogood ?? -1) + 1);
    /** @type {Step} */
    const step = { trail, conflict, nogood, nogoodCount, sentence: () => sentence(step), ...more };
    steps.push(step);
  };
  const addConflict = () => {
    const { violated, pivots, learned, level } = data.conflicts[conflict];
    const { label, literals, origin } = data.nogoods[violated];
    const events = entries(trail);
    add(violated, (step) => `Conflict ${step.conflict + 1} on level ${level}: all literals of ${label} = ${braces(literals)}, ${origin}, are true.`, { resolved: 0 });
    pivots.forEach((pivot, done) => {
      const { literal, nogood } = events[pivot];
      add(nogood, (step) => `Resolving with ${data.nogoods[nogood ?? 0].label} replaces ${literal} by its causes, which gives ${braces(literalsAt(step, resolvent(step)))}.`,
          { resolved: done + 1, current: pivot });
    });
    add(learned, conclusionSentence, { resolved: pivots.length });
    conflict += 1;
  };

  add(null, () => "The assignment is empty. Use the arrow keys or the buttons to step through the search.");
  for (const event of data.events) {
    if (event.literal !== undefined) {
      /** @type {number} */
      const position = trail ? trail.position + 1 : 0;
      trail = { event, position, before: trail };
      add(event.nogood, () => assignmentSentence(event), { current: position });
    } else if (event.keep !== undefined) {
      while (trail && trail.position >= event.keep) trail = trail.before;
      const last = steps[steps.length - 1];
      const why = last.resolved === undefined ? "where a new nogood applies already" : "the highest level of the learned nogood's other literals";
      add(last.resolved === undefined ? null : last.nogood, () => `The solver jumps back to level ${event.level}, ${why}.`);
    } else {
      addConflict();
    }
  }
  if (data.result === "SATISFIABLE") add(null, () => "Every variable has a value and no nogood is violated, so this is a solution.");
  if (data.result === "UNKNOWN") steps.push({ ...steps[steps.length - 1], sentence: () => "The trace was stopped here; --conflicts=K shows more." });
  return steps;
}

const steps = makeSteps();
const slider = /** @type {HTMLInputElement} */ (element("slider"));
let shownPicture = -1;

/** Text never becomes markup. @type {(parent: Element, tag: string, text: string, className?: string) => HTMLElement} */
function append(parent, tag, text, className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

/** @type {(isFull: boolean) => void} */
function setFullSize(isFull) {
  element("zoom").textContent = element("graph").classList.toggle("full-size", isFull) ? "Fit" : "Full size";
}

/** The nodes of the step's picture that have their value by now. @type {(step: Step, index: number) => number} */
function assignedCount(step, index) {
  let count = step.trail ? step.trail.position + 1 : 0;
  // A backjump before the conflict takes some of them away again.
  for (; index < steps.length && steps[index].conflict === step.conflict; index += 1) count = Math.min(count, (steps[index].trail?.position ?? -1) + 1);
  return step.resolved === undefined ? count : count + 1;
}

/** @type {(line: Element) => Element} */
function wideCopy(line) {
  const copy = /** @type {Element} */ (line.cloneNode());
  copy.classList.add("handle");
  return copy;
}

/** @type {(step: Step, index: number, members: Set<number>) => void} */
function showGraph(step, index, members) {
  const conflict = data.conflicts[step.conflict];
  if (shownPicture !== step.conflict) {
    shownPicture = step.conflict;
    element("graph").innerHTML = conflict?.picture ?? data.solution ?? "";
    element("graph").querySelectorAll(".node[id^=n]").forEach((node) => node.setAttribute("tabindex", "0"));
    // A line alone is too thin to point at.
    element("graph").querySelectorAll(".edge path").forEach((line) => line.after(wideCopy(line)));
    // Shrunk further, the names could not be read.
    const box = element("graph").querySelector("svg")?.viewBox.baseVal;
    if (box) setFullSize(Math.min(element("graph").clientWidth / box.width, element("graph").clientHeight / box.height) < 0.6);
  }
  const assigned = assignedCount(step, index);
  const resolved = new Set(step.resolved === undefined ? [] : [assigned - 1, ...conflict.pivots.slice(0, step.resolved)]);
  for (const part of element("graph").querySelectorAll(".node[id^=n], .edge")) {
    const [from, to = from] = part.id.slice(1).split("-").map(Number);
    part.classList.toggle("future", to >= assigned);
    part.classList.toggle("current", to === step.current);
    part.classList.toggle("member", members.has(to));
    part.classList.toggle("resolved", resolved.has(to));
    part.classList.toggle("cut", resolved.has(to) && !resolved.has(from));
  }
  element("graph").querySelector(step.resolved === 0 ? ".conflict" : ".node.current")?.scrollIntoView({ block: "center", inline: "center" });
}

/** @type {(step: Step, members: Set<number>) => void} */
function showTrail(step, members) {
  const list = element("trail");
  list.replaceChildren();
  const trail = entries(step.trail);
  const start = Math.max(0, Math.min(trail.length, (step.current ?? trail.length) + MAX_ITEMS / 2) - MAX_ITEMS);
  if (start > 0) append(list, "li", `${start} earlier literals`, "level");
  trail.slice(start, start + MAX_ITEMS).forEach(({ literal, level, nogood }, offset) => {
    const position = start + offset;
    if (offset === 0 || trail[position - 1].level !== level) append(list, "li", `level ${level}`, "level");
    const item = append(list, "li", `${literal}@${level}${nogood === null ? "" : `/${data.nogoods[nogood].label}`}`);
    item.classList.toggle("current", position === step.current);
    item.classList.toggle("member", members.has(position));
  });
  (list.querySelector(".current") ?? list.lastElementChild)?.scrollIntoView({ block: "nearest" });
}

/** @type {(step: Step) => void} */
function showNogoods(step) {
  const list = element("nogoods");
  list.replaceChildren();
  data.nogoods.slice(0, step.nogoodCount).forEach(({ label, literals, origin, instances }, id) => {
    if (id === step.nogood || id + MAX_ITEMS >= step.nogoodCount) {
      const item = append(list, "li", `${label} = ${braces(literals)}`, id === step.nogood ? "current" : "");
      append(item, "small", instances, "instance");
      append(item, "small", origin);
    }
  });
  list.querySelector(".current")?.scrollIntoView({ block: "nearest" });
}

/** @type {(nogood: ?number, mark: string) => void} */
function highlightRules(nogood, mark) {
  element("program").querySelectorAll(`.${mark}`).forEach((line) => line.classList.remove(mark));
  for (const [file, first, last] of nogood === null ? [] : data.nogoods[nogood].lines) {
    for (let line = first; line <= last; line += 1) element(`line-${file}-${line}`).classList.add(mark);
  }
  element("program").querySelector(`.${mark}`)?.scrollIntoView({ block: "nearest" });
}

/** Marks the rule of the edge or node under the pointer, or with the focus. @type {(event: {target: ?EventTarget}) => void} */
function pointAt({ target }) {
  const part = target instanceof Element ? target.closest(".edge, .node[id^=n]") : null;
  const step = steps.find(({ conflict, resolved }) => conflict === shownPicture && resolved === 0) ?? steps[steps.length - 1];
  const event = entries(step.trail)[Number(part?.id.split(/[ne-]/).pop())];
  highlightRules(part && (event ? event.nogood : step.nogood), "pointed");
}

/** @type {(wanted: number) => void} */
function show(wanted) {
  const index = Math.max(0, Math.min(steps.length - 1, wanted));
  const step = steps[index];
  const members = new Set(step.resolved === undefined ? [] : resolvent(step));
  slider.value = String(index);
  element("counter").textContent = `Step ${index + 1} of ${steps.length}`;
  element("sentence").textContent = step.sentence();
  showGraph(step, index, members);
  showTrail(step, members);
  showNogoods(step);
  highlightRules(step.nogood, "current");
  document.dispatchEvent(new CustomEvent("step"));
}

/** @type {(direction: number) => void} */
function showConflict(direction) {
  let index = Number(slider.value) + direction;
  while (steps[index] && (steps[index].resolved !== 0 || steps[index - 1].resolved === 0)) index += direction;
  show(index);
}

/** @type {Record<string, () => void>} */
const actions = {
  first: () => show(0),
  back: () => show(Number(slider.value) - 1),
  forward: () => show(Number(slider.value) + 1),
  "next-conflict": () => showConflict(1),
  last: () => show(steps.length - 1),
  zoom: () => setFullSize(!element("graph").classList.contains("full-size")),
};
/** @type {Record<string, () => void>} */
const keys = { Home: actions.first, ArrowLeft: actions.back, ArrowRight: actions.forward, End: actions.last, z: actions.zoom,
               PageDown: actions["next-conflict"], PageUp: () => showConflict(-1) };

for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);
document.addEventListener("keydown", (event) => {
  if (Object.hasOwn(keys, event.key) && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    keys[event.key]();
  }
});
for (const kind of ["mouseover", "focusin"]) element("graph").addEventListener(kind, pointAt);
element("graph").addEventListener("mouseleave", () => highlightRules(null, "pointed"));
slider.max = String(steps.length - 1);
slider.addEventListener("input", () => show(Number(slider.value)));
for (const { id, name, lines } of data.files) {
  append(element("program"), "h3", name);
  lines.forEach((text, line) => { append(element("program"), "div", `${String(line + 1).padStart(3)} ${text}`, "line").id = `line-${id}-${line + 1}`; });
}
show(0);
