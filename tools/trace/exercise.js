// @ts-check
// The exercise mode of page.js: it asks before each step, and says why a wrong answer is wrong.
"use strict";

/** The conflict has the position after the trail. @typedef {{trail: Event[], conflict: Conflict, causes: number[][]}} Graph */

let isPractising = false;

/** @type {(text: string) => void} */
const say = (text) => { element("verdict").textContent = text; };

/** @type {(question: string, choices: [string, (button: HTMLElement) => void][]) => void} */
function ask(question, choices) {
  element("question").textContent = question;
  element("choices").replaceChildren();
  for (const [text, action] of choices) {
    const button = append(element("choices"), "button", text);
    button.addEventListener("click", () => action(button));
  }
  element("choices").querySelector("button")?.focus();
}

/** @type {(index: number, praise: string) => void} */
function goOn(index, praise) {
  show(index);
  say(praise);
}

/** @type {(id: number) => string} */
const nogoodText = (id) => `${data.nogoods[id].label} = ${braces(data.nogoods[id].literals)}`;

/** Asks for the literal of the step after `index`. @type {(index: number) => void} */
function askForLiteral(index) {
  const known = new Set(entries(steps[index].trail).map(({ literal }) => literal));
  /** The assignments up to the next conflict. @type {Event[]} */
  const coming = [];
  for (let next = index + 1; coming.length < 4 && steps[next]?.current !== undefined && steps[next].resolved === undefined; next += 1) {
    coming.push(entries(steps[next].trail).pop() ?? { level: 0, nogood: null });
  }
  const { literal: right = "", level, nogood: reason } = coming[0];
  /** @type {Map<string, () => void>} */
  const answers = new Map();
  answers.set(right, () => goOn(index + 1, `Right: ${right} follows from ${nogoodText(reason ?? 0)}.`));
  answers.set(opposite(right), () => say(`No: with ${opposite(right)}, all literals of ${nogoodText(reason ?? 0)} would be true.`));
  for (const { literal = "", level: later, nogood } of coming.slice(1)) {
    const lacking = nogood === null ? [] : data.nogoods[nogood].literals.filter((one) => !known.has(one) && one !== opposite(literal));
    answers.set(literal, () => {
      if (nogood === null || later > level) say(`No: ${literal} is still open when nothing more follows on level ${level}.`);
      else if (lacking.length > 0) say(`Not yet: ${nogoodText(nogood)} needs ${lacking.join(" and ")} first.`);
      else say(`${literal} follows too, from ${nogoodText(nogood)}, but the solver takes another literal first.`);
    });
  }
  ask("Which literal follows next?", [...answers].sort(([a], [b]) => (a.slice(2) + a[0]).localeCompare(b.slice(2) + b[0])));
}

/** @type {(step: Step) => Graph} */
function graphOf(step) {
  const trail = entries(step.trail);
  const conflict = data.conflicts[step.conflict];
  const positions = new Map(trail.map(({ literal }, position) => [literal, position]));
  const causes = [...trail.map(({ nogood }) => nogood), conflict.violated].map(
    (nogood) => (nogood === null ? [] : data.nogoods[nogood].literals.flatMap((literal) => positions.get(literal) ?? [])));
  return { trail, conflict, causes };
}

/** Goes back from the conflict, but not beyond `stops`. Gives each node reached its successor. @type {(graph: Graph, stops: Set<number>) => Map<number, number>} */
function reach({ trail, causes }, stops) {
  const successors = new Map([[trail.length, -1]]);
  for (const node of successors.keys()) {
    for (const cause of stops.has(node) ? [] : causes[node]) {
      if (!successors.has(cause)) successors.set(cause, node);
    }
  }
  return successors;
}

/** @type {(graph: Graph, successors: Map<number, number>, start: number) => string} */
function pathText({ trail }, successors, start) {
  const names = [];
  for (let node = start; node >= 0; node = successors.get(node) ?? -1) names.push(trail[node]?.literal ?? "⊥");
  return names.join(" → ");
}

/** @type {(graph: Graph) => number[]} */
const nodesOf = (graph) => [...reach(graph, new Set()).keys()].filter((node) => node < graph.trail.length).sort((a, b) => a - b);

/** @type {(index: number, graph: Graph) => void} */
function askForUip(index, graph) {
  const { trail, conflict: { level, uips } } = graph;
  /** @type {(node: number) => void} */
  const judge = (node) => {
    const { literal } = trail[node];
    if (node === uips[0]) {
      askForCut(index, graph);
      say(`Right: every path on level ${level} to the conflict goes through ${literal}.`);
    } else if (trail[node].level !== level) {
      say(`No: ${literal} is on level ${trail[node].level}, and a UIP is on the conflict's level ${level}.`);
    } else if (uips.includes(node)) {
      say(`${literal} is a UIP, but another one is nearer to the conflict.`);
    } else {
      const successors = reach(graph, new Set([node]));
      const start = Math.min(...[...successors.keys()].filter((one) => one !== node && trail[one]?.level === level));
      say(`No: the path ${pathText(graph, successors, start)} avoids ${literal}.`);
    }
  };
  ask("Which literal is the first UIP?", nodesOf(graph).map((node) => [trail[node].literal ?? "", () => judge(node)]));
}

/** @type {(graph: Graph, chosen: Set<number>) => void} */
function drawCut(graph, chosen) {
  const successors = reach(graph, chosen);
  for (const part of element("graph").querySelectorAll(".node[id^=n], .edge")) {
    const [from, to = from] = part.id.slice(1).split("-").map(Number);
    part.classList.toggle("member", chosen.has(to));
    part.classList.toggle("resolved", successors.has(to) && !chosen.has(to));
    part.classList.toggle("cut", successors.has(to) && !chosen.has(to) && chosen.has(from));
  }
}

/** Empty if the chosen nodes are the learned nogood. @type {(graph: Graph, chosen: Set<number>, learned: number[]) => string} */
function faultOfCut(graph, chosen, learned) {
  const { trail, conflict: { level } } = graph;
  const successors = reach(graph, chosen);
  const leak = [...successors.keys()].find((node) => trail[node]?.nogood === null && !chosen.has(node));
  if (leak !== undefined) return `This is no cut: the path ${pathText(graph, successors, leak)} has none of your literals.`;
  const idle = [...chosen].find((node) => !successors.has(node));
  if (idle !== undefined) return `${trail[idle].literal} is not needed: your other literals cut all its paths to the conflict.`;
  if (chosen.size === learned.length && learned.every((node) => chosen.has(node))) return "";
  const nodes = [...chosen].sort((a, b) => a - b);
  const onTop = nodes.filter((node) => trail[node].level === level).length;
  const cut = `This cut gives the correct nogood ${braces(nodes.map((node) => trail[node].literal ?? ""))}`;
  if (onTop > 1) return `${cut}, but it has ${onTop} literals of level ${level}, so it would imply nothing after the backjump.`;
  const differing = learned.filter((node) => !chosen.has(node));
  return differing.length > 0 ? `${cut}, but the solver stops resolving at ${trail[differing[0]].literal}.` : `${cut}, but the solver resolves further.`;
}

/** @type {(index: number, graph: Graph) => void} */
function askForCut(index, graph) {
  const last = index + graph.conflict.pivots.length + 1;
  const learned = resolvent(steps[last]);
  /** @type {Set<number>} */
  const chosen = new Set();
  /** @type {(node: number, button: HTMLElement) => void} */
  const toggle = (node, button) => {
    if (!chosen.delete(node)) chosen.add(node);
    button.setAttribute("aria-pressed", String(chosen.has(node)));
    drawCut(graph, chosen);
    say("");
  };
  const judge = () => {
    const fault = faultOfCut(graph, chosen, learned);
    if (!fault) askForLevel(last, graph, learned);
    say(fault || `Right: the solver learns ${nogoodText(graph.conflict.learned ?? 0)}.`);
  };
  /** @type {[string, (button: HTMLElement) => void][]} */
  const choices = nodesOf(graph).map((node) => [graph.trail[node].literal ?? "", (button) => toggle(node, button)]);
  ask("Which literals form the learned nogood? You can try any cut.", [...choices, ["Check", judge]]);
}

/** @type {(last: number, graph: Graph, learned: number[]) => void} */
function askForLevel(last, { trail, conflict: { level, backjump } }, learned) {
  /** @type {(guess: number) => void} */
  const judge = (guess) => {
    if (guess === backjump) goOn(last + 1, `Right: on level ${backjump}, the learned nogood implies a literal.`);
    else if (guess === level) say(`No: on level ${level}, the learned nogood is still violated.`);
    else if (guess > backjump) say(`No: the learned nogood has no literal of level ${guess}, so the search can go back further.`);
    else say(`No: that would undo ${trail[learned[learned.length - 2]].literal}, and the learned nogood would imply nothing.`);
  };
  ask("To which level does the search jump back?", Array.from({ length: level + 1 }, (_, guess) => [String(guess), () => judge(guess)]));
}

function askAboutStep() {
  if (!isPractising) return;
  const index = Number(slider.value);
  const [step, next] = [steps[index], steps[index + 1]];
  say("");
  if (step.resolved === 0 && steps[index - 1].resolved !== 0 && data.conflicts[step.conflict].learned !== null) askForUip(index, graphOf(step));
  else if (next?.current !== undefined && next.resolved === undefined && next.nogood !== null) askForLiteral(index);
  else if (next) ask("There is nothing to answer at this step.", [["Go on", actions.forward]]);
  else ask("This is the end of the trace.", []);
}

keys.e = () => {
  isPractising = document.body.classList.toggle("practising");
  element("practise").setAttribute("aria-pressed", String(isPractising));
  element("exercise").hidden = !isPractising;
  show(Number(slider.value));
};
element("practise").addEventListener("click", keys.e);
document.addEventListener("step", askAboutStep);
