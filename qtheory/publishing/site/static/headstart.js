// Loaded as an async module, so that Python starts while the page is still being read and typeset.

import { start } from "./python.js";

start();
