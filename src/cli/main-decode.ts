// `decode` has a bundle of its own, since start-up grows with the code in it.
import { addDecode } from './decode.js';
import { runProgram } from './program.js';

runProgram([addDecode]);
