#!/usr/bin/env node
// CommonJS, by the package.json beside it: starting Node's ES module loader takes a sixth of a small decode.
require('../dist/launcher.cjs').launch();
