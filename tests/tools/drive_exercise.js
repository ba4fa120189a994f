// Works through the exercise for examples/lesson/backjump.lp, with wrong answers first.
{
  const text = (selector) => document.querySelector(selector)?.textContent.trim() ?? "";
  const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
  const answer = (choice) => {
    [...document.querySelectorAll("#choices button")].find((button) => button.textContent === choice).click();
    console.log(`driver: ${choice}: ${text("#verdict")}`);
  };
  press("e");
  for (let step = 0; step < 20 && !text("#choices").includes("F outside"); step += 1) press("ArrowRight");
  ["F outside", "T outside"].forEach(answer);
  press("PageDown");
  ["T rain", "T walk", "T wet", "T outside"].forEach(answer);
  ["T wet", "Check", "T cold", "Check", "T wet", "T cold", "T rain", "T outside", "Check"].forEach(answer);
  [...document.querySelectorAll(".edge")].pop().dispatchEvent(new MouseEvent("mouseover", { bubbles: true }));
  console.log(`driver: pointed at ${text(".pointed")}`);
  ["0", "2", "1"].forEach(answer);
  console.log(text("#sentence").includes("jumps back") ? "driver: the exercise is solved" : "the exercise is stuck");
}
