// Starts the three views.

import { keepTablesFitted } from "./dom.js";
import * as drop from "./drop.js";
import * as list from "./list.js";
import * as pattern from "./pattern.js";
import * as questions from "./questions.js";
import * as spectrum from "./spectrum.js";
import * as views from "./views.js";

views.listen();
keepTablesFitted();
pattern.listen();
spectrum.listen(questions.findAt);
questions.listen();
list.listen();
drop.listen(spectrum.open, list.open);
