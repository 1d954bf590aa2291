// Before a corrected position moves anything, asks what should go with it.
import { answerOf, check, one } from "./dom.js";

// Gives the user's choice, or null to leave the position as it was.
export async function askWhatMoves({ text, choices }) {
  const radios = choices.map(([value, words], index) => {
    const radio = check(words, "radio");
    Object.assign(radio.input, { name: "moves", value, checked: !index });
    return radio;
  });
  one("#moving p").textContent = text;
  one("#moving .options").replaceChildren(...radios.map((radio) => radio.node));
  return (await answerOf(one("#moving"))) ? radios.find((radio) => radio.input.checked).input.value : null;
}
