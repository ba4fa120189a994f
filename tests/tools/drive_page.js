// Steps to the end of a trace's page by keyboard, and back by button.
{
  const text = (selector) => document.querySelector(selector)?.textContent.trim() ?? "";
  const state = () => `${text("#sentence")} | cut ${document.querySelectorAll(".cut").length} | rule ${text("#program .current")}`;
  const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
  const seen = [state()];
  while (seen.length < Number(text("#counter").split(" ").pop())) {
    press("ArrowRight");
    seen.push(state());
  }
  seen.forEach((line) => console.log(`driver: ${line}`));
  const isSame = seen.reverse().every((line) => [state() === line, document.getElementById("back").click()][0]);
  ["End", "PageUp", "Home", "PageDown", "z"].forEach(press);
  console.log(isSame && text("#sentence").startsWith("Conflict 1") ? "driver: the way back shows the same" : "the way back differs");
}
