import { render } from "preact";
import { Site } from "./site.js";
import "./styles/theme.css";
import "./styles/layout.css";
import "./styles/form.css";
import "./styles/results.css";
import "./styles/tables.css";
import "./styles/day.css";

// A file that misses its target would otherwise replace the page.
for (const type of ["dragover", "drop"])
  addEventListener(type, (event) => {
    if ((event as DragEvent).dataTransfer?.types.includes("Files")) event.preventDefault();
  });

render(<Site />, document.body.appendChild(document.createElement("div")));
