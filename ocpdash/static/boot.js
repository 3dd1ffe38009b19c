// Runs in each page's head, before Streamlit does.

import { leaveQueriesToUs } from "./address.js";

leaveQueriesToUs();
