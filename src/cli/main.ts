import { addControllers } from './controllers.js';
import { addDecode } from './decode.js';
import { addDiff } from './diff.js';
import { addExtract } from './extract.js';
import { addInfo } from './info.js';
import { runProgram } from './program.js';
import { addSynth } from './synth.js';
import { addVerify } from './verify.js';

runProgram([addDecode, addInfo, addExtract, addDiff, addVerify, addSynth, addControllers]);
