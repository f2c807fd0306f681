// Starts the single file: the page, and a footer that states the limits. It is bundled beside the page's scripts.

import "../page/main.js";
import { byId } from "../page/dom.js";
import { ask, size } from "../page/server.js";
import { send } from "../page/transport.js";

// The API has no address here. This is how the tests, or a user at the console, reach it.
Object.assign(globalThis, { isopeak: { send } });

ask("limits").then((response) => response.json()).then(({ run, list }) => {
  byId("file-limits").textContent = `It takes a run of up to ${size(run)}, and a list of up to ${size(list)}.`;
}, () => {}); // each view says so if the handler does not start
