// Runs in each page's head, before Streamlit does.

import { leaveQueriesToUs } from "./address.js";
import { pausePollsInDrags } from "./drag.js";
import { keepFocusOnButtons } from "./focus.js";

leaveQueriesToUs();
pausePollsInDrags();
keepFocusOnButtons();
