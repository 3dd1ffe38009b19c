// Runs in each page's head, before Streamlit does.

import { isMoving } from "../drag/drag.js";
import { drawn } from "./drawn.js";
import { keepFocusOnButtons } from "./focus.js";
import { guardHistory, write } from "./history.js";
import { leaveQueriesToUs, pausePolls } from "./internals.js";

guardHistory();
leaveQueriesToUs(write);
pausePolls(isMoving);
keepFocusOnButtons();
Object.assign(globalThis, { ocpDrawn: drawn });
