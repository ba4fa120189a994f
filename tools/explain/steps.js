"use strict";
const steps = [...document.querySelectorAll("#steps li")];
const nodesOf = (number) => [`step${number}`, `plain-step${number}`].map((id) => document.getElementById(id));
const words = (text) => text.split(" ").filter(Boolean);

function select(number) {
  document.querySelectorAll(".current, .used").forEach((marked) => marked.classList.remove("current", "used"));
  const lines = words(steps[number].dataset.lines).map((id) => document.getElementById(id));
  [steps[number], ...nodesOf(number), ...lines].forEach((part) => part.classList.add("current"));
  for (const use of words(steps[number].dataset.uses)) {
    [steps[use], ...nodesOf(use)].forEach((part) => part.classList.add("used"));
  }
  lines[0]?.scrollIntoView({ block: "center" });
  [steps[number], ...nodesOf(number)].forEach((part) => part.scrollIntoView({ block: "nearest", inline: "nearest" }));
}

steps.forEach((step, number) => {
  step.addEventListener("focus", () => select(number));
  [step, ...nodesOf(number)].forEach((part) => part.addEventListener("click", () => select(number)));
});

document.addEventListener("keydown", (event) => {
  const move = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const next = steps.findIndex((step) => step.classList.contains("current")) + move;
  if (steps[next]) {
    event.preventDefault();
    select(next);
  }
});

document.getElementById("zoom").addEventListener("click", (event) => {
  const isFull = document.getElementById("graph").classList.toggle("full-size");
  event.target.textContent = isFull ? "Fit" : "Full size";
});

document.getElementById("view").addEventListener("click", () => document.body.classList.toggle("in-words"));

if (steps.length > 0) {
  select(0);
}
