import type { Rule } from '../../rule.js';

export const WIRE_RULES: readonly Rule[] = [];
