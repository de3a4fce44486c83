// Says what came of each action, on screen and to a screen reader.
import { el, fill } from "./dom.js";

const news = document.getElementById("news");
const trouble = document.getElementById("trouble");

export function announce(...words) {
  fill(trouble);
  fill(news, el("p", words));
}

export function complain(error) {
  fill(news);
  fill(trouble, el("p", error.message));
}

export function clearNotices() {
  fill(news);
  fill(trouble);
}

/** Makes a handler that reports its failure, and ignores a second press while the first is under way. */
export function action(work) {
  let busy = false;
  return async (event) => {
    event?.preventDefault();
    if (busy) return;
    busy = true;
    try {
      await work(event);
    } catch (error) {
      complain(error);
    } finally {
      busy = false;
    }
  };
}
