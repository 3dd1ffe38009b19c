// Runs in each page's head, before Streamlit does.

import { leaveQueriesToUs } from "./address.js";
import { loadPlotly } from "./plotly.js";

leaveQueriesToUs();
loadPlotly().catch(() => {}); // a chart tries again, and reports it
