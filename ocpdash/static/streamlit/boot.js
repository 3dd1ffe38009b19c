// Runs in each page's head, before Streamlit does.

import { pausePollsInDrags } from "../drag/drag.js";
import { leaveQueriesToUs } from "./address.js";
import { keepFocusOnButtons } from "./focus.js";

leaveQueriesToUs();
pausePollsInDrags();
keepFocusOnButtons();
