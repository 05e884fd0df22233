import "uplot/dist/uPlot.min.css";
import "./ui/theme.css";
import "./ui/ui.css";
import "./frame/frame.css";

import { render } from "preact";

import { startLive, startOverview } from "./api";
import { Frame } from "./frame/frame";
import { startShortcuts, startTheme } from "./ui";

// The server has traded any token in the address for a cookie; keep it out of bookmarks.
history.replaceState(null, "", location.pathname + location.hash);

startTheme();
startShortcuts();
startLive();
startOverview();
render(<Frame />, document.body);
